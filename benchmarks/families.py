"""What a new K costs, beside another checkout: ``python -m benchmarks.families FOLDER [K ...]``.

Both run at once, each in a new process with an empty shelf, so that they meet the same load.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import click

# It names only what every release has.
SCRIPT = """
import collections, json, resource, sys, time
import bicolor
from bicolor.components.state import diagrams, family, shelf

empty = shelf.Shelf(None)
family.shared_shelf = diagrams.shared_shelf = lambda: empty
bicolor.stability(bicolor.complexity(5, 100, 1))  # loads the kernels
K, costs = int(sys.argv[1]), {}
for name, snapshots in (("family", family.stream_family(K, 1)), ("map", diagrams.stream_map(K))):
    started = time.process_time()
    collections.deque(snapshots, 0)
    costs[name] = time.process_time() - started
costs["both"] = sum(costs.values())
print(json.dumps(costs | {"MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000}))
"""


def _start(checkout: Path, K: int) -> subprocess.Popen[bytes]:
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    command = [sys.executable, "-c", SCRIPT, str(K)]
    return subprocess.Popen(command, cwd=checkout, env=environment, stdout=subprocess.PIPE)


@click.command()
@click.argument("folder", type=click.Path(exists=True, resolve_path=True, path_type=Path))
@click.argument("sizes", type=int, nargs=-1)
def main(folder: Path, sizes: tuple[int, ...]) -> None:
    """Processor seconds for the family of curves and then the map, and the peak memory."""
    for K in sizes or (4, 6, 10):
        runs = [_start(checkout, K) for checkout in (Path(__file__).parents[1], folder)]
        ours, theirs = (json.loads(run.communicate()[0]) for run in runs)
        parts = (
            f"{name} {ours[name]:.1f} against {theirs[name]:.1f}: {theirs[name] / ours[name]:.1f}×"
            for name in ours
        )
        print(f"K = {K}:", "; ".join(parts), flush=True)


if __name__ == "__main__":
    main()
