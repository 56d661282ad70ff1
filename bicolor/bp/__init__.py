"""Belief propagation, and the layout of a hypergraph that makes it fast."""
