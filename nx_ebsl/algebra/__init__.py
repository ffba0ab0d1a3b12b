"""Layer 1: opinions and discounting. It knows no graphs."""
