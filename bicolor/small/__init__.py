"""A hypergraph small enough to draw, and its message passing, one visible step at a time."""
