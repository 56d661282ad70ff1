"""Fill the compile cache, as an image does when it is built: ``python -m bicolor.precompile``."""

from collections import deque

from bicolor.experiment import PLANTED, Trial, stream_trial
from bicolor.landscape.methods import compile_method
from bicolor.solvers.registry import ALGORITHMS


def precompile() -> None:
    for method in ("quadrature", "population", "single-graph"):
        compile_method(method, "paper")
    for algorithm in (*ALGORITHMS, PLANTED):
        deque(stream_trial(Trial(4, 12, 100, algorithm, seed=1, time_limit=1)), 0)


if __name__ == "__main__":
    precompile()
