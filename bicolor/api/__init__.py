"""What ``bicolor`` exports, gathered from where it lives."""

# ruff: noqa: F401

from bicolor.clusters.analysis import Analysis
from bicolor.custom.program import external
from bicolor.ensemble import planted_hypergraph, poisson_hypergraph, regular_hypergraph
from bicolor.formats import InputWarning, read_hypergraph, read_solution, write_hypergraph, write_solution
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.landscape.curve import Curve
from bicolor.landscape.methods import thresholds
from bicolor.sweep.frontier import Frontier
from bicolor.theory.thresholds import Thresholds

from .compute import Solution, analyse, complexity, graph_complexity, solve
from .frames import read_sweep, stability, to_frame
from .graphs import arrays
from .marginals import Beliefs, Enumeration, belief_propagation, enumerate_solutions
from .plots import plot
from .races import compare, frontier
