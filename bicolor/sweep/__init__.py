"""Grids of computations that resume, on local processes or a Dask cluster."""
