"""The one-link 1RSB equation by population dynamics."""
