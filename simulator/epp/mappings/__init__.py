"""One module per XML namespace."""
