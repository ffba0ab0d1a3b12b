"""Evidence to and from files and rows. Import the functions from `nx_ebsl` itself."""
