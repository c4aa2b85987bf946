"""Rows to cases: who is infected, when, and by whom."""
