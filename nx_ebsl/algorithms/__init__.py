"""The methods, one module each. Import them from `nx_ebsl` itself."""
