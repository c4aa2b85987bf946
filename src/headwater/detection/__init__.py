"""Source detectors, one a module, with their registry and the ranking they give."""
