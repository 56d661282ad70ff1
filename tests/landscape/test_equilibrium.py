import pytest

from bicolor.ensemble import Regular
from bicolor.inputs import InputError
from bicolor.landscape.equilibrium import equilibrium, equilibrium_of
from bicolor.landscape.methods import Method, stream_complexity, thresholds
from bicolor.landscape.phases import Phase, bands
from bicolor.theory.closed_forms import rs_entropy


def test_the_soft_branch_holds_the_solutions_of_4_19():
    (*_, frozen), (*_, soft) = (
        stream_complexity(Regular(4, 19)),
        stream_complexity(Regular(4, 19), method=Method(branch="soft")),
    )
    assert frozen.at(1.0).sigma > 0 > soft.at(1.0).sigma
    assert equilibrium_of(frozen) is None
    found = equilibrium_of(frozen, soft)
    assert (found.phase, found.weakly, found.branch, found.m) == (Phase.CONDENSED, True, "soft", soft.m_s)
    assert found.entropy == pytest.approx(0.05881, abs=5e-6)
    assert found.entropy + found.entropy_error < rs_entropy(4, 19)


@pytest.mark.parametrize(
    ("K", "L", "phase", "weakly", "branch"),
    [
        (3, 6, Phase.CONDENSED, False, "soft"),
        (4, 17, Phase.ONE_CLUSTER, False, None),
        (4, 18, Phase.CONDENSED, True, "soft"),
        (4, 19.8, Phase.CONDENSED, False, "frozen"),
        (6, 121, Phase.RIGID, False, "frozen"),
        (6, 129, Phase.CONDENSED, False, "frozen"),
    ],
)
def test_only_condensation_lowers_the_entropy(K, L, phase, weakly, branch):
    found = equilibrium(Regular(K, L))
    assert (found.phase, found.weakly, found.branch) == (phase, weakly, branch)
    assert (0 < found.entropy < rs_entropy(K, L) and found.m < 1) is (phase is Phase.CONDENSED)


def test_with_no_solution_there_is_no_entropy():
    found = equilibrium(Regular(4, 20))
    assert (found.phase, found.entropy) == (Phase.UNSATISFIABLE, None)


@pytest.mark.parametrize("K", [3, 4])
def test_a_continuous_transition_leaves_no_clustered_phase(K):
    assert [band[2] for band in bands(thresholds(K, "full"))] == [
        Phase.ONE_CLUSTER,
        Phase.CONDENSED,
        Phase.UNSATISFIABLE,
    ]


def test_weak_fields_grow_only_past_kesten_stigum():
    (*_, below), (*_, above) = (
        stream_complexity(Regular(5, L), [1], Method(branch="soft")) for L in (57, 58)
    )
    assert (below.points[0].status, above.points[0].status) == ("trivial", "ok")
    assert -1e-6 < above.points[0].sigma < 0


def test_only_quadrature_follows_the_soft_branch():
    with pytest.raises(InputError, match="quadrature"):
        stream_complexity(Regular(4, 19), method=Method("population", branch="soft"))
