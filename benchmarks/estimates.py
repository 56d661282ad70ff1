"""The server's estimate of each kind of run against its peak memory, and its longest step, at large sizes.

A run can only stop, or give way to another, between two steps.
"""

import itertools
import time
import tracemalloc
from collections.abc import Iterator

from bicolor.components.files import uploads
from bicolor.components.machine.scheduler import Request
from bicolor.components.state import family, plan
from bicolor.components.state.own import OwnData
from bicolor.components.state.settings import Settings

from bicolor.ensemble import regular_hypergraph
from bicolor.formats import hypergraph_bytes, parse_hypergraph, unpacked_size
from bicolor.precompile import precompile
from bicolor.solvers.registry import ALGORITHMS


def _settings(**values: object) -> Settings:
    settings = Settings()
    if problems := settings.load(values):
        raise ValueError(problems)
    return settings


def _requests() -> Iterator[tuple[str, Request]]:
    for (K, L, N), algorithm in itertools.product(
        [(4, 16, 200_000), (6, 100, 49_998)], [*ALGORITHMS, "planted"]
    ):
        trial = plan.trial_for(_settings(K=K, L=L, N=N, time_limit=1), OwnData(), algorithm)
        yield f"{algorithm}, ({K},{L}), N = {N}", plan.trial_request(trial)
    for values in (
        {"Np": 200_000},
        {"Np": 200_000, "K": 10, "L": 3300},
        {"Np": 200_000, "sampler": "paper"},
        {"ensemble": "poisson", "laws": 1024},
        {"method": "single-graph", "K": 4, "L": 19, "N": 10_000, "link_Np": 500},
    ):
        settings = _settings(**values)
        family.traced(settings.K, settings.L)  # which sampling waits for
        yield str(values), plan.view_requests(settings, OwnData())["sampled"]
    graph = regular_hypergraph(4, 20, 25_000)
    for name in ("x.hgr", "x.cnf", "x.txt", "x.json", "x.json.gz"):
        data = hypergraph_bytes(graph, name)
        yield name, uploads.reading(data, unpacked_size(data), parse_hypergraph, name)


def _step_times(request: Request, most: int | None = None) -> list[float]:
    times = [time.perf_counter()]
    for _ in itertools.islice(request.function(*request.arguments), most):
        times.append(time.perf_counter())
        if times[-1] > times[0] + 3:
            break
    return [after - before for before, after in itertools.pairwise(times)]


def main() -> None:
    precompile()
    for name, request in _requests():
        steps = _step_times(request)
        tracemalloc.start()
        _step_times(request, len(steps))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"{name:70} peak/estimate {peak / request.memory:.2f}, longest step {max(steps):.2f} s")


if __name__ == "__main__":
    main()
