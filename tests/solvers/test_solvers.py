import itertools

import naive
import numpy as np
import pytest

from bicolor.ensemble import regular_hypergraph
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.solvers import flips, metropolis, tabulated
from bicolor.solvers.driver import checked_parameters, fitted_parameters, stream_search
from bicolor.solvers.registry import ALGORITHMS
from bicolor.solvers.surveys import SurveyGuide
from bicolor.solvers.warning_propagation import WarningGuide
from bicolor.theory.closed_forms import unfrozen_at_m0

FANO = Hypergraph.from_edges([[0, 1, 2], [0, 3, 4], [0, 5, 6], [1, 3, 5], [1, 4, 6], [2, 3, 6], [2, 4, 5]])
QUICK = {"sa": {"beta_step": 1e-3}, "fsa": {"beta_step": 1e-3}}
every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


def solve(graph, algorithm, seed=1, time_limit=120, **settings):
    *_, last = stream_search(graph, algorithm, seed, time_limit, **QUICK.get(algorithm, {}), **settings)
    assert last.violated == naive.violated(graph.edges(), last.colouring)
    assert last.solved == (last.violated == 0) == (last.failure == "")
    return last


@every_algorithm
def test_solves_a_regular_hypergraph_and_repeats_itself(algorithm):
    graph = regular_hypergraph(4, 14, 600)
    first, again, other = (solve(graph, algorithm, seed) for seed in (1, 1, 2))
    assert first.solved
    assert first.colouring.tolist() == again.colouring.tolist() != other.colouring.tolist()


@every_algorithm
def test_solves_mixed_sizes_with_hubs_and_isolated_vertices(algorithm):
    rng = np.random.default_rng(0)
    edges = [rng.choice(300, rng.integers(3, 9), replace=False) for _ in range(600)]
    edges += [[300, leaf] for leaf in range(301, 700)] + [range(300)]
    assert solve(Hypergraph.from_edges(edges, 710), algorithm).solved


@every_algorithm
def test_the_fano_plane_fails_with_a_reason_and_the_best_assignment(algorithm):
    complete = algorithm in ("auto", "exact")
    found = solve(FANO, algorithm, time_limit=120 if complete else 0.5)
    assert found.violated == 1 or algorithm.startswith(("bpr", "exact"))
    assert found.impossible == complete == ("proved" in found.failure)
    assert complete or any(word in found.failure for word in ("convergence", "contradiction", "time limit"))


@every_algorithm
def test_degenerate_hypergraphs(algorithm):
    assert solve(Hypergraph.from_edges([], 3), algorithm).solved
    assert "single vertex" in solve(Hypergraph.from_edges([[0, 1], [2]]), algorithm).failure


@every_algorithm
def test_streams_progress_and_obeys_the_time_limit(algorithm):
    snapshots = list(stream_search(regular_hypergraph(4, 30, 4000), algorithm, time_limit=0.02))
    assert "time limit" in snapshots[-1].failure
    assert all(a.violated >= b.violated and a.sweeps <= b.sweeps for a, b in itertools.pairwise(snapshots))


@pytest.mark.parametrize(
    ("algorithm", "K", "L", "N"), [("bpr", 4, 19, 10000), ("spd", 4, 19, 10000), ("auto", 6, 121, 10002)]
)
def test_hard_instances(algorithm, K, L, N):
    graph = regular_hypergraph(K, L, N)
    assert any(solve(graph, algorithm, seed).solved for seed in (1, 2, 3))


@pytest.mark.parametrize("seed", [7, 8, 10, 12])
def test_slow_reinforcement_outlasts_the_wandering_of_its_beliefs(seed):
    assert solve(regular_hypergraph(4, 19, 10000, 1), "bpr", seed, gamma=0.01).solved


@pytest.mark.parametrize("move", [metropolis.focused, metropolis.unfocused])
def test_flip_bookkeeping_against_a_recount(move):
    rng = np.random.default_rng(0)
    edges = [rng.choice(30, rng.integers(2, 6), replace=False) for _ in range(150)]
    graph = Hypergraph.from_edges(edges, 30)
    state = flips.flips_from(graph, flips.random_colouring(graph, rng))
    move(state, 0.5, 0.0, 5000, 1)
    now = naive.violated(edges, state.colouring)
    assert state.counts[:2].tolist() == [now, naive.violated(edges, state.best)]
    for vertex in range(30):
        flipped = state.colouring ^ (np.arange(30) == vertex)
        assert flips.energy_change(state, vertex) == naive.violated(edges, flipped) - now


@pytest.mark.parametrize(("N", "longest"), [(30, 5), (70_000, 40_000)])  # the second needs words of 64 bits
def test_a_table_of_energy_changes_makes_the_same_moves(N, longest):
    rng = np.random.default_rng(0)
    edges = [rng.choice(30, rng.integers(2, 6), replace=False) + N - 30 for _ in range(150)]
    graph = Hypergraph.from_edges([*edges, range(N - longest, N)], N)
    start = flips.random_colouring(graph, rng)
    plain, table = flips.flips_from(graph, start), tabulated.table_from(graph, flips.flips_from(graph, start))
    assert table.sides.itemsize == (4 if N == 30 else 8)
    for move, state in ((metropolis.unfocused, plain), (tabulated.unfocused, table)):
        move(state, 0.3, 0.01, 20 * N, 1)
    for name in ("colouring", "best", "counts"):
        assert np.array_equal(getattr(plain, name), getattr(table, name))
    assert table.changes[N - 30 : N].tolist() == [flips.energy_change(plain, i) for i in range(N - 30, N)]


@pytest.mark.parametrize("algorithm", ["sa", "fsa"])
def test_annealing_fits_a_given_time_limit_unless_its_step_is_given(algorithm):
    graph, paper = regular_hypergraph(4, 6, 1000), checked_parameters(algorithm, {})

    def step(limit, graph=graph, **given):
        return fitted_parameters(graph, algorithm, limit, given)["beta_step"]

    assert step(None) == step(1e6) == step(5, beta_step=1e-5) == paper["beta_step"] == 1e-5
    assert step(0.5) == pytest.approx(10 * step(5), rel=0.1)
    assert 1e-5 < step(5, beta_end=3) < step(5) < step(5, regular_hypergraph(4, 12, 1000))
    assert step(0.001, regular_hypergraph(4, 6, 10_000)) == 1
    assert step(1, beta_start=9, beta_end=3) == step(1, Hypergraph.from_edges([], 0)) == 1e-5
    *_, last = stream_search(graph, algorithm, **fitted_parameters(graph, algorithm, 5, {}))
    assert last.solved


def test_auto_takes_few_sweeps_where_solutions_abound():
    assert solve(regular_hypergraph(4, 18, 10_000), "auto").sweeps < 50


@pytest.mark.parametrize(
    ("K", "L"), [(3, 3), (4, 4), (4, 16), (5, 6), (6, 12), (6, 60), (6, 105), (7, 14), (8, 100), (10, 200)]
)
def test_tuned_reinforcement_solves_easy_instances_at_once(K, L):
    found = solve(regular_hypergraph(K, L, 1680), "bpr-tuned")
    assert found.solved and found.sweeps < 100


def test_a_chosen_ramp_runs_its_course_before_the_surge():
    found = solve(regular_hypergraph(6, 12, 1680), "bpr-tuned", ramp=1e-3)
    assert found.solved and 500 < found.sweeps < 600


@pytest.mark.parametrize("threads", [2, 4])
def test_threads_solve_and_repeat_themselves(threads):
    graph = regular_hypergraph(6, 115, 4002)
    first, again, alone = (solve(graph, "auto", threads=count) for count in (threads, threads, 1))
    assert first.solved
    assert first.sweeps < 2 * alone.sweeps
    assert first.colouring.tolist() == again.colouring.tolist() != alone.colouring.tolist()


def test_metropolis_samples_the_boltzmann_law():
    energies = np.array([naive.violated(FANO.edges(), c) for c in itertools.product((0, 1), repeat=7)])
    state, seen = flips.flips_from(FANO, np.zeros(7)), []
    for seed in range(4000):
        metropolis.unfocused(state, 0.4, 0.0, 29, seed * 7919)
        seen.append(state.counts[flips.NOW])
    assert np.mean(seen) == pytest.approx(np.average(energies, weights=np.exp(-0.4 * energies)), abs=0.05)


def test_surveys_reach_the_exact_m_0_solution():
    guide = SurveyGuide(regular_hypergraph(4, 19, 400))
    for _ in range(60):
        guide.relax(np.zeros(400, np.int8), 1)
    forcing = ((1 - unfrozen_at_m0(4, 19)) / 2) ** 3
    assert guide.totals == pytest.approx(19 * np.log((1 - forcing) / (1 - 2 * forcing)), abs=1e-3)


def test_warnings_on_a_tree_are_the_implications():
    guide = WarningGuide(Hypergraph.from_edges([[0, 1, 2], [2, 3], [3, 4, 5]]), np.random.default_rng(0))
    assert guide.relax(np.array([1, 1, 0, 0, 0, 0], np.int8), 10)[1]
    assert guide.bias()[2:].tolist() == [-1, 1, 0, 0]


def test_parameters_are_checked_before_any_work():
    with pytest.raises(InputError, match="noise is no parameter of bpr"):
        stream_search(FANO, "bpr", noise=0.1)
    with pytest.raises(InputError, match=r"gamma = -1 .* from 0\.0001 to 10"):
        stream_search(FANO, "bpr", gamma=-1)
    with pytest.raises(InputError, match="sa runs on one, unlike auto and bpr-tuned"):
        stream_search(FANO, "sa", threads=2)
    with pytest.raises(InputError, match="threads = 0 is not allowed"):
        stream_search(FANO, threads=0)
