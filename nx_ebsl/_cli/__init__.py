"""The `nx-ebsl` command: a thin shell over the library."""
