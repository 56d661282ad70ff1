import naive
import numpy as np
import pytest
from reference import POINTS

from bicolor.ensemble import Regular
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.landscape.history import History
from bicolor.landscape.methods import Method, stream_complexity, stream_graph_curve
from bicolor.landscape.population.sweep import Fields, sweep
from bicolor.landscape.quadrature.solver import quadrature_point

CHOSEN = [(4, 19, -0.25), (4, 19, 1), (6, 121, 0), (6, 121, 1), (6, 121, 1.5), (10, 3300, 3)]


def point(K, L, m, method="population", **options):
    *_, curve = stream_complexity(Regular(K, L), [m], Method(method, **options))
    return curve.points[0]


@pytest.mark.parametrize(("K", "L", "m", "s", "sigma", "frozen"), [p for p in POINTS if p[:3] in CHOSEN])
def test_population_agrees_within_three_small_errors(K, L, m, s, sigma, frozen):
    found = point(K, L, m)
    assert found.status == "ok"
    assert abs(found.s - s) <= 3 * found.s_error <= 0.003
    assert abs(found.sigma - sigma) <= 3 * found.sigma_error <= 0.003
    assert found.frozen == pytest.approx(frozen, abs=3 * found.frozen_error)


@pytest.mark.parametrize("m", [-0.4, 0.0, 0.6, 2.0])
def test_one_sweep_against_brute_force(m):
    def exact(m):
        return naive.free_entropy(3, 3, m, {0.0: 0.2, 0.2: 0.3, 0.8: 0.3, 1.0: 0.2})

    _, measured = sweep(3, 3, m, Fields(0.4, np.full(400_000, 0.2)), np.random.default_rng(0))
    assert measured[:2] == pytest.approx((exact(m), (exact(m + 1e-4) - exact(m - 1e-4)) / 2e-4), abs=0.004)


def test_long_sums_in_two_stages():
    found = point(8, 600, 2.5, population=4000)
    assert found.frozen == 0
    assert found.s == pytest.approx(quadrature_point(Regular(8, 600), 2.5).s, abs=3 * found.s_error)


def test_errors_are_honest():
    found = [point(6, 121, 1.5, population=1000, seed=seed) for seed in range(20)]
    assert 0.25 < np.sqrt(np.mean([((p.s - 0.0242) / p.s_error) ** 2 for p in found])) < 1.5


def test_a_drift_is_not_called_converged():
    rng, steady, drifting = np.random.default_rng(0), History(1), History(1)
    for step in range(200):
        steady.add(0, rng.normal(0, 1e-3), 0, 1)
        drifting.add(0, rng.normal(0, 1e-3) + 3e-5 * step, 0, 1)
    assert (steady.estimate(1e-5).status, drifting.estimate(1e-5).status) == ("ok", "unconverged")


def test_the_papers_rule_reaches_the_same_fixed_point():
    found = point(4, 19, 0, population=2000, sampler="paper")
    assert found.frozen == pytest.approx(0.944754, abs=3 * found.frozen_error)
    assert found.s == pytest.approx(0.019923, abs=3 * found.s_error)
    fields, rng, w_max = np.arange(500) % 2.0, np.random.default_rng(0), 0.0
    for _ in range(12):
        w_max = naive.population_sweep(4, 19, 0, fields, w_max, rng)
    assert np.isin(fields, (0, 1)).mean() == pytest.approx(found.frozen, abs=0.04)


@pytest.mark.parametrize("method", ["population", "single-graph"])
def test_statuses(method):
    small = {"population": 200, "N": 40}
    assert point(4, 12, 1, method, **small).status == "trivial"
    assert point(4, 19, -1, method, **small).status == "unresolved"


def test_a_point_depends_on_its_seed_alone():
    *_, both = stream_complexity(Regular(4, 19), [0.5, 1], Method("population", 300, seed=7))
    assert both.at(1) == point(4, 19, 1, population=300, seed=7) != point(4, 19, 1, population=300, seed=8)


@pytest.mark.parametrize(
    ("m", "s", "sigma", "frozen"), [p[2:] for p in POINTS if p[:2] == (4, 19) and p[2] in (0, 1, 2)]
)
def test_one_hypergraph_agrees_with_one_link(m, s, sigma, frozen):
    found = point(4, 19, m, "single-graph", N=300)
    assert found.status == "ok"
    assert (found.s, found.sigma, found.frozen) == pytest.approx((s, sigma, frozen), abs=0.004)


def test_a_hypertree_has_one_cluster_of_the_exact_size():
    edges = [[0, 1, 2], [2, 3], [3, 4, 5, 6]]
    *_, curve = stream_graph_curve(Hypergraph.from_edges(edges, 8), [1])
    assert curve.points[0].status == "trivial"
    assert curve.points[0].s == pytest.approx(np.log(len(naive.solutions(edges, 8))) / 8)


def test_too_many_fields_are_refused_at_once():
    with pytest.raises(InputError, match="at most 526"):
        stream_complexity(Regular(4, 19), method=Method("single-graph", population=1000))
