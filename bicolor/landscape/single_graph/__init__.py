"""Population dynamics on one hypergraph, with a population on every link."""
