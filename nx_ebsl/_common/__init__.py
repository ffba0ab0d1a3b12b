"""Small helpers that all layers use."""
