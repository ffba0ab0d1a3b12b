"""Layer 5: the methods, one module each."""
