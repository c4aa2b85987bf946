"""The heuristic strategies, one module a kind."""
