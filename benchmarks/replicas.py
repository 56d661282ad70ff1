"""One run of simulated annealing against 64 in one machine word, over the same range of β."""

from bicolor.ensemble import regular_hypergraph
from bicolor.solvers.driver import stream_search
from bicolor.solvers.replicas import WIDTH, stream_replicas

from .common import last


def main() -> None:
    graph, schedule = (
        regular_hypergraph(4, 19, 10_000),
        {"beta_start": 0.1, "beta_step": 1e-3, "beta_end": 7.5},
    )
    runs = (
        last(stream_search(graph, "sa", **schedule)),
        last(stream_replicas(graph, WIDTH, 1, 600, **schedule))[0],
    )
    single, word = (1e9 * run.seconds / run.sweeps / graph.N for run in runs)
    print(f"A try: {single:.0f} ns alone, {word:.0f} ns for {WIDTH}: {WIDTH * single / word:.0f}× the runs")


if __name__ == "__main__":
    main()
