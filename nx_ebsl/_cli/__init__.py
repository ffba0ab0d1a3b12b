"""Layer 7: the `nx-ebsl` command, a thin shell over the library."""
