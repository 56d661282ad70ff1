"""The two tabs on small instances."""
