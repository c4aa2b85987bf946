"""Networks, node lists and tables to files."""
