"""Ways for a source to hide: strategies, plans and exact search."""
