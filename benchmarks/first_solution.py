"""The page's first solution with an empty cache, against another checkout: processor time, with no page.

``python -m benchmarks.first_solution FOLDER``. Both sides run at once, so that they meet the same load.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[1]
STAGES = ("import", "compiling", "search", "whitening and s(d)")

# It runs in the other checkout too, so it keeps to what every release has.
WORKER = """
import time
import bicolor.api
from bicolor.precompile import precompile

times = [0, time.process_time()]
precompile("solution")
times.append(time.process_time())
graph = bicolor.regular_hypergraph(6, 121, 10_002)
found = bicolor.solve(graph)
times.append(time.process_time())
bicolor.analyse(graph, found.colouring)
print([*times, time.process_time()])
"""


def _once(checkouts: list[Path]) -> list[list[float]]:
    with tempfile.TemporaryDirectory() as folder:
        workers = [
            subprocess.Popen(
                [sys.executable, "-P", "-c", WORKER],
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": str(checkout), "NUMBA_CACHE_DIR": f"{folder}/{place}"},
            )
            for place, checkout in enumerate(checkouts)
        ]
        return [json.loads(worker.communicate()[0]) for worker in workers]


def main() -> None:
    own, other = np.median([np.diff(_once([ROOT, Path(sys.argv[1])])) for _ in range(3)], axis=0)
    for stage, mine, theirs in zip(
        (*STAGES, "in all"), (*own, own.sum()), (*other, other.sum()), strict=True
    ):
        print(f"{stage:20} {mine:5.2f} s against {theirs:5.2f} s: {mine / theirs:.2f}×")


if __name__ == "__main__":
    main()
