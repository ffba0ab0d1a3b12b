"""Layer 2: evidence as arrays. Only `_attributes` reads NetworkX graphs."""
