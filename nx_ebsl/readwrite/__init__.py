"""Layer 6: evidence to and from files and rows."""
