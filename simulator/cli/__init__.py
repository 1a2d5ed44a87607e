"""The eppsim command."""
