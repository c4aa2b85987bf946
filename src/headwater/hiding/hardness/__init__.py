"""The reductions that show hiding to be NP-complete, as builders of hard instances."""
