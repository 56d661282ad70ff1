"""Σ(s): how many clusters there are of each size. Several methods, one kind of point."""
