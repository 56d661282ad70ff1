"""Users' own algorithms: Python functions, and programs that solve DIMACS CNF."""
