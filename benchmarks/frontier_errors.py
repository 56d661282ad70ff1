"""How often a frontier's error covers the truth, for made-up algorithms with Gaussian success curves."""

import itertools

import numpy as np
from scipy.special import ndtr

from bicolor.success.estimate import estimates
from bicolor.success.plan import next_trials
from bicolor.success.question import ask
from bicolor.success.search import Result

FRONTIERS = 200


def main() -> None:
    rng = np.random.default_rng(1)
    print("| Spread | Runs | Bracketed | Median error | Within one error | Within two |")
    for spread, runs in itertools.product((0.005, 0.03, 0.15), (12, 24)):
        question, found = ask(6, 1000, "sa", runs), []
        for truth in rng.uniform(90, 120, FRONTIERS):
            results: list[Result] = []
            for _ in range(runs):
                for trial in next_trials(question, results):
                    results.append(
                        Result(trial, rng.random() < ndtr((1 - trial.ensemble.L / truth) / spread))
                    )
            (each,) = estimates(question, results)
            if each.status == "ok":
                found.append((each.L_half_error / truth, abs(each.L_half - truth) / each.L_half_error))
        errors, misses = np.array(found).T
        print(
            f"| {spread:.1%} | {runs} | {len(found) / FRONTIERS:.0%} | {np.median(errors):.1%} "
            f"| {np.mean(misses < 1):.0%} | {np.mean(misses < 2):.0%} |".replace("%", " %")
        )


if __name__ == "__main__":
    main()
