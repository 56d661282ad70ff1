"""The one-link 1RSB equation by quadrature: no noise, and a cost that does not depend on L."""
