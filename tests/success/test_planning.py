"""The planner and the estimator, on made-up algorithms whose frontier is known."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import expit, ndtr

from bicolor.ensemble import Poisson, Regular
from bicolor.experiment import Drawn
from bicolor.inputs import InputError
from bicolor.success import posterior as model
from bicolor.success.estimate import estimates
from bicolor.success.plan import next_trials
from bicolor.success.posterior import RunsAt
from bicolor.success.question import ask
from bicolor.success.search import Result, result_of, stream_run


def play(question, succeeds, at_once=1):
    results = []
    while trials := next_trials(question, results, count=at_once):
        results += [Result(trial, bool(succeeds(trial.ensemble.L))) for trial in trials]
    return results


@pytest.mark.parametrize(
    ("family", "K", "typical", "spread", "largest_error"),
    [("regular", 4, 17, 0.002, 0.4), ("regular", 6, 105, 0.03, 4), ("poisson", 5, 40, 0.1, 3)],
)
def test_two_errors_cover_the_truth(family, K, typical, spread, largest_error):
    """The true curves are Gaussian, and the fitted ones are not."""
    rng, question = np.random.default_rng(K), ask(K, 1000, "sa", runs=16, family=family)
    deviations, errors = [], []
    for truth in typical * rng.uniform(0.9, 1.1, 50):
        results = play(question, lambda L, c=truth: rng.random() < ndtr((1 - L / c) / spread), at_once=2)
        (found,) = estimates(question, results)
        if found.status == "ok":
            deviations.append((found.L_half - truth) / found.L_half_error)
            errors.append(found.L_half_error)
    assert len(errors) >= 47 and np.median(errors) < largest_error
    assert np.mean(np.abs(deviations) < 2) >= 0.88
    assert 0.5 < np.std(deviations) < 1.3 and abs(np.mean(deviations)) < 0.4


def test_the_grid_agrees_with_a_far_finer_one():
    points = (RunsAt(200, 1, 1), RunsAt(280, 6, 6), RunsAt(282, 5, 9), RunsAt(284, 0, 7))
    centres, shares = np.linspace(0.005, 399.995, 40_000), ndtr(np.arange(-2.0, 3.0))
    mass = np.tile(model._WIDTH_PRIOR, (len(centres), 1))
    for L, solved, runs in points:
        chance = 0.01 + 0.98 * expit(np.log(centres / L)[:, None] / model._WIDTHS)
        mass *= chance**solved * (1 - chance) ** (runs - solved)
    expected = np.interp(shares, mass.sum(axis=1).cumsum() / mass.sum(), centres)
    assert model.posterior(points, 400).quantiles(shares) == pytest.approx(expected, abs=0.06)


def test_runs_gather_at_the_frontier_and_the_curve_crosses_a_half_there():
    question = ask(6, 1000, "sa")
    results = play(question, lambda L: L <= 100)
    (found,) = estimates(question, results)
    assert sorted(result.trial.seed for result in results) == list(range(1, 25))
    assert sum(abs(result.L - 100.5) < 3 for result in results) >= 12
    assert 100 < found.L_half < 101 and 0.15 < found.L_half_error < 0.5 and found.message is None
    degrees, chances = np.array(found.curve).T
    assert (np.diff(chances) <= 1e-12).all()
    assert np.interp(found.L_half, degrees, chances) == pytest.approx(0.5, abs=0.1)


def test_an_algorithm_that_fails_on_sparse_hypergraphs_too_gets_its_upper_edge():
    question = ask(5, 1000, "bpr-tuned")
    (found,) = estimates(question, play(question, lambda L: 43 <= L <= 49))
    assert 49 < found.L_half < 50


def test_one_spoiled_run_does_not_decide_the_answer():
    question, turns = ask(6, 1000, "sa"), iter(range(24))
    (found,) = estimates(question, play(question, lambda L: next(turns) > 0 and L <= 110))
    assert abs(found.L_half - 110.5) < 2 * found.L_half_error < 8


@pytest.mark.parametrize(
    ("settings", "frontier", "status", "advice"),
    [
        ({"L_min": 30, "L_max": 40}, 20, "below", "L = 30, .* lower the range of L, or raise the time limit"),
        ({"L_min": 30, "algorithms": "bpd"}, 20, "below", r"lower the range of L\.$"),
        ({"L_min": 30, "L_max": 40}, 50, "above", "L = 40, .* raise the range of L"),
        ({}, 99, "above", "raise N"),
        ({"runs": 1}, 45, "undecided", "more runs"),
        ({"runs": 2, "L_max": 20}, 45, "undecided", "may lie above L = 20"),
    ],
)
def test_a_frontier_that_is_not_bracketed_has_advice_and_no_number(settings, frontier, status, advice):
    question = ask(5, 1000, **{"algorithms": "sa"} | settings)
    (found,) = estimates(question, play(question, lambda L: frontier > L))
    assert (found.status, found.L_half, found.L_half_error, found.curve) == (status, None, None, ())
    assert re.search(advice, found.message) and found.runs <= 14


def test_runs_under_way_count_and_order_does_not():
    question = ask(5, 1001, "sa,bpd", runs=6)
    first = next_trials(question, [], count=99)
    assert [trial.algorithm for trial in first] == ["sa", "bpd"] * 4
    assert all(trial.N * trial.ensemble.L % 5 == 0 for trial in first)
    assert next_trials(question, [], first) == []
    results = [Result(trial, trial.ensemble.L < 35) for trial in first[2:]]
    rest = next_trials(question, results, first[:2], 99)
    assert [trial.seed for trial in rest] == [5, 5, 6, 6]
    assert next_trials(question, results[::-1], first[1::-1], 99) == rest
    assert [trial.seed for trial in next_trials(question, results, count=2)] == [1, 1]


@pytest.mark.parametrize(
    "change",
    [
        {"source": Drawn(Regular(6, 40), 1000)},
        {"source": Drawn(Regular(5, 40), 500)},
        {"source": Drawn(Regular(5, 2), 1000)},
        {"source": Drawn(Poisson(5, 40), 1000)},
        {"seed": 99},
        {"time_limit": 9.0},
    ],
)
def test_runs_of_another_question_are_left_out(change):
    question = ask(5, 1000, "sa")
    trial = question.trial("sa", 40, 1)
    (found,) = estimates(question, [Result(trial, True), Result(replace(trial, **change), False)])
    assert found.points == (RunsAt(40, 1, 1),)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"algorithms": "planted"}, "algorithm = planted"),
        ({"algorithms": []}, "at least one algorithm"),
        ({"L_min": 40, "L_max": 40}, "less than L_max"),
        ({"L_max": 40.5}, "L_max = 40.5"),
        ({"N": 4}, "too small"),
        ({"N": 10**7}, "N must be at most"),
        ({"seed": 2**32 - 2}, "too large"),
        ({"runs": 0}, "runs = 0"),
    ],
)
def test_a_bad_question_is_refused(settings, cause):
    with pytest.raises(InputError, match=cause):
        ask(**{"K": 5, "N": 1000} | settings)


def test_a_run_fits_annealing_to_its_time_and_only_whitens(monkeypatch):
    # A fitted schedule fills most of its time, so the machine's load must not count: each step takes 2 ms.
    monkeypatch.setattr("bicolor.solvers.driver.stopwatch", lambda: lambda: 0.002)
    question = ask(4, 1000, time_limit=0.5)
    *_, outcome = stream_run(question.trial("sa", 6, 1))
    assert outcome.attempt.sweeps < 50_000  # the paper's schedule would still be at β < 1
    assert result_of(outcome) == Result(outcome.trial, solved=True)
    assert outcome.frozen_variables == 0 and outcome.analysis.profile is None
    *_, outcome = stream_run(ask(4, 1000, time_limit=0.001).trial("walksat", 23, 1))
    assert result_of(outcome) == Result(outcome.trial, solved=False, cut=True)
