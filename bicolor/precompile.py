"""Fill the compile cache: ``python -m bicolor.precompile [GROUP ...]``.

Each group solves tiny problems, and imports only what it needs. Groups may run in several processes at once.
"""

import argparse
import contextlib
import itertools
from collections import deque
from collections.abc import Callable, Iterable

from bicolor.inputs import InputError, choose


def _curve() -> None:
    """Σ(s) by quadrature, and its stability."""
    from bicolor.ensemble import Regular
    from bicolor.landscape.quadrature.solver import quadrature_point
    from bicolor.landscape.stability import stability_at

    stability_at(Regular(4, 19), quadrature_point(Regular(4, 19), 1.0))


def _search() -> None:
    """What a search begins with: a random hypergraph, and reinforcement."""
    import numpy as np

    from bicolor.ensemble import regular_hypergraph
    from bicolor.solvers.reinforcement import ramped

    next(ramped(regular_hypergraph(4, 12, 100), np.random.default_rng(1), 0.05, 0.01, 1))


def _solution() -> None:
    """That, and then what follows it: local search, whitening and s(d)."""
    import numpy as np

    from bicolor.clusters.analysis import stream_analysis
    from bicolor.hypergraph import Hypergraph
    from bicolor.solvers.metropolis import finish

    _search()
    graph = Hypergraph.from_edges([[0, 1, 2]])
    _exhaust(finish(graph, np.random.default_rng(1), np.zeros(3, np.uint8), 1))
    _exhaust(stream_analysis(graph, [0, 0, 1]))


def _sampling() -> None:
    """Population dynamics on one link, as the page first runs it."""
    from bicolor.landscape.methods import compile_method

    compile_method("population", "efficient")


def _rest() -> None:
    """The other samplers and solvers, small instances and the readers."""
    from bicolor.landscape.methods import compile_method

    compile_method("population", "paper")
    compile_method("single-graph", "efficient")
    compile_method("population", "efficient", "poisson")
    _solvers()
    _small_instances()
    _readers()


def _solvers() -> None:
    from bicolor.custom.score import Score
    from bicolor.ensemble import regular_hypergraph
    from bicolor.experiment import Trial, stream_batch
    from bicolor.solvers.driver import stream_search
    from bicolor.solvers.registry import ALGORITHMS

    unsolvable = regular_hypergraph(4, 30, 100)
    for algorithm in ALGORITHMS:
        _exhaust(itertools.islice(stream_search(unsolvable, algorithm), 5))
    _exhaust(stream_search(unsolvable, "sa", beta_step=0.1))  # all the way to the cold end
    Score(unsolvable, "").take([0] * unsolvable.N)
    for K in (4, 6):  # the paper's; replicas are compiled anew for each K
        trial = Trial(regular_hypergraph(K, 12, 60), "sa", 1, (("beta_step", 0.1),))
        next(stream_batch([trial, trial]))


def _small_instances() -> None:
    from bicolor.clusters.growth import stream_census
    from bicolor.small.scene import stream_scene

    _exhaust(stream_census(3, 10, 10))
    _exhaust(stream_scene(3, 2, 6, 1, "flip", 0, 0))


def _readers() -> None:
    from bicolor.ensemble import planted_hypergraph
    from bicolor.formats import hypergraph_bytes, parse_hypergraph, parse_solution, solution_bytes

    graph, colouring = planted_hypergraph(3, 3, 12)
    for name in ("a.hgr", "a.cnf", "a.json", "a.txt", "a.csv"):
        parse_hypergraph(hypergraph_bytes(graph, name), name)
    parse_solution(solution_bytes(graph, colouring), "a.sol", graph)
    # Only a file of over 48 MiB has its cells counted ahead. This one has too many, so it is read no further.
    with contextlib.suppress(InputError):
        parse_hypergraph(b"1 2\n" * 13_000_000, "a.txt", max_links=5_000_000)


def _exhaust(snapshots: Iterable[object]) -> None:
    deque(snapshots, maxlen=0)


GROUPS: dict[str, Callable[[], None]] = {
    "curve": _curve,
    "search": _search,
    "solution": _solution,
    "sampling": _sampling,
    "rest": _rest,
}


def precompile(*groups: str) -> None:
    """Compile the kernels of the named groups, or of all."""
    for group in [choose("group", name, GROUPS) for name in groups or GROUPS]:
        GROUPS[group]()


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m bicolor.precompile", description="Fill the compile cache."
    )
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"{', '.join(GROUPS)}; by default all")
    try:
        precompile(*parser.parse_args().groups)
    except InputError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
