"""What a new K costs, beside another checkout: ``python -m benchmarks.families FOLDER [K ...]``.

Both run at once, each in a new process with an empty shelf, so that they meet the same load.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import click

# These name only what every release has.
START = """
import collections, json, resource, sys, time
import bicolor
from bicolor.components.state import diagrams, family, shelf

empty, costs, K = shelf.Shelf(None), {}, int(sys.argv[1])
family.shared_shelf = diagrams.shared_shelf = lambda: empty

def spend(name, snapshots):
    started = time.process_time()
    collections.deque(snapshots(), 0)
    costs[name] = time.process_time() - started

def kernels():
    yield bicolor.stability(bicolor.complexity(5, 100, 1))
"""
NEW_K = """
next(kernels())
spend("family", lambda: family.stream_family(K, 1))
spend("map", lambda: diagrams.stream_map(K))
"""
FIRST_PAGE = """
spend("compiling", kernels)
spend("family", lambda: family.stream_family(K, 1))
spend("phases", lambda: diagrams.stream_phases(K, "regular"))
"""
END = """
costs["all"] = sum(costs.values())
print(json.dumps(costs | {"MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000}))
"""


def _start(checkout: Path, K: int, cache: str | None) -> subprocess.Popen[bytes]:
    environment = os.environ | {"PYTHONPATH": str(checkout)} | ({"NUMBA_CACHE_DIR": cache} if cache else {})
    command = [sys.executable, "-c", START + (FIRST_PAGE if cache else NEW_K) + END, str(K)]
    return subprocess.Popen(command, cwd=checkout, env=environment, stdout=subprocess.PIPE)


@click.command()
@click.argument("folder", type=click.Path(exists=True, resolve_path=True, path_type=Path))
@click.argument("sizes", type=int, nargs=-1)
@click.option(
    "--first-page", is_flag=True, help="Compile too, and take the phase diagram in place of the map."
)
def main(folder: Path, sizes: tuple[int, ...], first_page: bool) -> None:
    """Processor seconds for the family of curves and then the map, and the peak memory."""
    for K in sizes or (4, 6, 10):
        with tempfile.TemporaryDirectory() as caches:
            runs = [
                _start(checkout, K, f"{caches}/{place}" if first_page else None)
                for place, checkout in enumerate((Path(__file__).parents[1], folder))
            ]
            ours, theirs = (json.loads(run.communicate()[0]) for run in runs)
        parts = (
            f"{name} {own:.1f} against {theirs[name]:.1f}: {theirs[name] / own:.1f}×"
            for name, own in ours.items()
        )
        print(f"K = {K}:", "; ".join(parts), flush=True)


if __name__ == "__main__":
    main()
