"""Our algorithms and any DIMACS solvers, on the same instances and one core."""

import math
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import click

from bicolor.ensemble import nearest_size, regular_hypergraph
from bicolor.formats import write_hypergraph
from bicolor.solvers.driver import stream_search

from .common import last

_CADICAL = (
    "import sys; from pysat.formula import CNF; from pysat.solvers import Cadical195; "
    "print(Cadical195(bootstrap_with=CNF(sys.argv[1])).solve() and 's SATISFIABLE')"
)


def run_rival(command: str, file: Path, limit: float) -> float:
    """Seconds to a solution, or infinity. The file replaces {}, and is on standard input too."""
    arguments = [str(file) if word == "{}" else word for word in shlex.split(command)]
    started = time.perf_counter()
    try:
        with file.open() as source:
            output = subprocess.run(
                arguments, stdin=source, capture_output=True, text=True, timeout=limit
            ).stdout
    except subprocess.TimeoutExpired:
        return math.inf
    return (
        time.perf_counter() - started
        if "s SATISFIABLE" in output or "ASSIGNMENT FOUND" in output
        else math.inf
    )


@click.command()
@click.option("-K", "K", default=4)
@click.option("-L", "L", default=19)
@click.option("-N", "N", default=10_000, help="Moved to the nearest size that works.")
@click.option("--instances", default=5)
@click.option("--limit", default=60.0, help="Seconds for each run.")
@click.option("--algorithms", default="auto")
@click.option("--rival", "rivals", multiple=True, help="NAME=COMMAND, CaDiCaL or none.  [default: CaDiCaL]")
def main(
    K: int, L: int, N: int, instances: int, limit: float, algorithms: str, rivals: tuple[str, ...]
) -> None:
    named = (rival.partition("=") for rival in rivals or ["CaDiCaL"] if rival != "none")
    cadical = shlex.join([sys.executable, "-c", _CADICAL, "{}"])
    commands = {name: command or (cadical if name == "CaDiCaL" else name) for name, _, command in named}
    timings: dict[str, list[float]] = {name: [] for name in (*algorithms.split(","), *commands)}
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(1, instances + 1):
            graph, file = regular_hypergraph(K, L, nearest_size(K, L, N), seed), Path(folder, "instance.cnf")
            for name in algorithms.split(","):
                found = last(stream_search(graph, name, seed, limit))
                timings[name].append(found.seconds if found.solved else math.inf)
            if commands:
                write_hypergraph(graph, file)
            for name, command in commands.items():
                timings[name].append(run_rival(command, file, limit))
    first = statistics.median(next(iter(timings.values())))
    print(f"({K},{L}), N = {graph.N}, at most {limit:g} s a run")
    for name, times in timings.items():
        median, solved = statistics.median(times), sum(map(math.isfinite, times))
        ratio = f"{median / first:.1f}×" if math.isfinite(median) else f"over {limit / first:.0f}×"
        print(
            f"{name:14} solved {solved}/{instances}, median {median:.3g} s, slowest {max(times):.3g} "
            f"s: {ratio}"
        )


if __name__ == "__main__":
    main()
