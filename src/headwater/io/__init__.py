"""Files to networks and node lists; networks and tables to files."""
