"""A laboratory for the solution space of hypergraph bicoloring (NAE-SAT).

Only the names in ``__all__`` are public. They load on first use, so that importing this package is cheap.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api import (
        Analysis,
        Beliefs,
        Curve,
        Enumeration,
        Frontier,
        Hypergraph,
        InputError,
        InputWarning,
        Solution,
        Thresholds,
        analyse,
        arrays,
        belief_propagation,
        compare,
        complexity,
        enumerate_solutions,
        external,
        frontier,
        graph_complexity,
        planted_hypergraph,
        plot,
        poisson_hypergraph,
        read_hypergraph,
        read_solution,
        read_sweep,
        regular_hypergraph,
        solve,
        stability,
        thresholds,
        to_frame,
        write_hypergraph,
        write_solution,
    )
    from .components.lab import Lab
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'bicolor' has no attribute {name!r}")
        if name == "Lab":
            with importlib.import_module("bicolor.components.machine.warming").starting():
                return importlib.import_module("bicolor.components.lab").Lab
        return getattr(importlib.import_module("bicolor.api"), name)

    def __dir__() -> list[str]:
        return list(__all__)


__all__ = [
    "Analysis",
    "Beliefs",
    "Curve",
    "Enumeration",
    "Frontier",
    "Hypergraph",
    "InputError",
    "InputWarning",
    "Lab",
    "Solution",
    "Thresholds",
    "analyse",
    "arrays",
    "belief_propagation",
    "compare",
    "complexity",
    "enumerate_solutions",
    "external",
    "frontier",
    "graph_complexity",
    "planted_hypergraph",
    "plot",
    "poisson_hypergraph",
    "read_hypergraph",
    "read_solution",
    "read_sweep",
    "regular_hypergraph",
    "solve",
    "stability",
    "thresholds",
    "to_frame",
    "write_hypergraph",
    "write_solution",
]
