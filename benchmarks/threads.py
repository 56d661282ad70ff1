"""``auto`` on two threads against one, on the same instances at (6,121)."""

import statistics

from bicolor.ensemble import regular_hypergraph
from bicolor.solvers.driver import stream_search

from .common import last


def main() -> None:
    seconds: dict[int, list[float]] = {1: [], 2: []}
    for seed in range(1, 12):
        graph = regular_hypergraph(6, 121, 10_002, seed)
        for threads, times in seconds.items():
            times.append(last(stream_search(graph, threads=threads)).seconds)
    one, two = map(statistics.median, seconds.values())
    print(f"Median: {one:.2f} s on one thread, {two:.2f} s on two: {one / two:.2f}×")


if __name__ == "__main__":
    main()
