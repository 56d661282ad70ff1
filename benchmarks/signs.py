"""Signed instances against unsigned ones, in processor time and peak memory.

``python -m benchmarks.signs [FOLDER]`` also gives the ratios of unsigned ones to another checkout. Each side
has a process of its own, and they take turns, so that both meet the same load.
"""

import json
import os
import statistics
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]

# It runs in the other checkout too, so it keeps to what every release has.
WORKER = """
import json, sys, time, tracemalloc
import bicolor

for line in sys.stdin:
    shape, seed, signed, algorithm, parameters, traced = json.loads(line)
    graph = bicolor.regular_hypergraph(*shape, seed, **({"signed": True} if signed else {}))
    if traced:
        tracemalloc.start()
    started = time.process_time()
    search = algorithm.replace("analyse", "auto")
    found = bicolor.solve(graph, search, seed=seed, time_limit=600, **parameters)
    if algorithm == "analyse":
        started = time.process_time()
        bicolor.analyse(graph, found.colouring)
    print(json.dumps([time.process_time() - started, tracemalloc.get_traced_memory()[1]]), flush=True)
    tracemalloc.stop()
"""

PAPER, QUICK = (6, 121, 10_002), {"beta_step": 0.02}
CASES = [  # shape, algorithm, parameters, instances
    (PAPER, "auto", {}, 31),
    ((4, 19, 10_000), "auto", {}, 31),
    ((4, 18, 100_000), "auto", {}, 7),
    ((4, 12, 30_000), "analyse", {}, 5),
    ((4, 19, 10_000), "sa", QUICK, 7),
    ((4, 19, 10_000), "fsa", QUICK, 7),
    ((4, 17, 10_000), "walksat", {}, 7),
    ((4, 18, 3000), "spd", {}, 7),
    ((4, 14, 1000), "wp", {}, 7),
]


def _worker(checkout: Path) -> "subprocess.Popen[str]":
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    command = [sys.executable, "-P", "-c", WORKER]
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
    )


def _ask(worker: "subprocess.Popen[str]", *request: object) -> list[float]:
    assert worker.stdin and worker.stdout
    print(json.dumps(request), file=worker.stdin, flush=True)
    return json.loads(worker.stdout.readline())


def compare(sides: dict[str, tuple["subprocess.Popen[str]", bool]]) -> None:
    """The first side is the unit."""
    for shape, algorithm, parameters, instances in CASES:
        peaks: dict[str, float] = {}
        times: dict[str, list[float]] = {name: [] for name in sides}
        for name, (worker, signed) in sides.items():
            _ask(worker, shape, 1, signed, algorithm, parameters, False)  # compiles
            peaks[name] = _ask(worker, shape, 1, signed, algorithm, parameters, True)[1]
        for seed in range(1, instances + 1):
            for name, (worker, signed) in sides.items():
                times[name].append(_ask(worker, shape, seed, signed, algorithm, parameters, False)[0])
        medians = {name: statistics.median(each) for name, each in times.items()}
        unit, *others = sides
        ratios = "".join(
            f"; {name} {medians[name] / medians[unit]:.2f}× and {peaks[name] / peaks[unit]:.2f}×"
            for name in others
        )
        print(
            f"{algorithm} at {shape}: {medians[unit]:.2f} s and {peaks[unit] / 1e6:.1f} MB{ratios}",
            flush=True,
        )


def main() -> None:
    with _worker(ROOT) as own:
        sides = {"unsigned": (own, False), "signed": (own, True)}
        if not sys.argv[1:]:
            compare(sides)
            return
        with _worker(Path(sys.argv[1])) as other:
            compare(sides | {sys.argv[1]: (other, False)})


if __name__ == "__main__":
    main()
