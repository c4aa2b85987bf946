"""Likelihoods: each turns one kind of evidence into a `Posterior`."""
