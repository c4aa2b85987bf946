"""A table with one row a case: which column is what, and the evidence in each."""
