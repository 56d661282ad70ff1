import json
import subprocess
import sys

import pytest


def run(line):
    return subprocess.run([sys.executable, "-m", "bicolor", *line.split()], capture_output=True, text=True)


def result(line):
    done = run(line + " --json")
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def test_thresholds():
    found = result("thresholds -K 4")
    assert found["L_f"] is None
    assert found["L_s_rs"] == pytest.approx(20.764, abs=1e-3)
    assert {"L_d", "L_r", "L_c", "L_s", "L_d0"} < found.keys()
    assert (found["stable_at_m0"], found["L_s_stable"]) == (pytest.approx([18.02, 19.71], abs=0.01), False)
    assert "108.39" in run("thresholds -K 6 --method full").stdout


def test_landscape_keeps_the_order_asked_for_and_writes_null_for_what_is_unknown():
    found = result("landscape -K 6 -L 121 --m=1,-2,0")
    assert [(p["m"], p["status"]) for p in found["points"]] == [(1, "ok"), (-2, "unresolved"), (0, "ok")]
    assert found["points"][0]["sigma"] == pytest.approx(0.03686, abs=1e-5)
    assert found["points"][1]["s"] is None
    assert {"frozen", "s_error", "sigma_error"} < found["points"][0].keys()
    assert found["seconds"] > 0


def test_landscape_gives_the_phase_the_soft_branch_and_stability():
    found = result("landscape -K 4 -L 19 --m=1,-1 --branch soft --stability")
    assert (found["phase"], found["weakly"]) == ("condensed", True)
    good, missing = found["points"]
    assert (good["sigma"], good["aggregation"]) == pytest.approx((-0.000334, 1.102), rel=2e-3)
    assert (good["thawing"], good["stable"], missing["splitting"], missing["stable"]) == (
        None,
        False,
        None,
        None,
    )


def test_the_poisson_ensemble_by_alpha():
    found = result("landscape -K 6 --alpha 18.75 --ensemble poisson --m 1 --population 16")
    assert (found["L"], found["ensemble"], found["phase"]) == (112.5, "poisson", "clustered")
    assert found["points"][0]["status"] == "ok"
    found = result("thresholds -K 3 --ensemble poisson")
    assert (found["method"], found["L_d"], found["stable_at_m0"]) == ("full", pytest.approx(4.5), None)
    found = result("compare -K 4 -L 12.5 --ensemble poisson -N 201 --algorithms walksat,planted --runs 1")
    assert [run["s_star"] > 0 for run in found["runs"]] == [True, True]


def test_compare_gives_the_same_on_any_number_of_workers():
    line = "compare -K 4 -L 14 -N 200 --algorithms walksat,planted --runs 2 --noise 0.3 --workers "
    one, two = (result(line + workers) for workers in "12")
    assert [run["s_star"] for run in one["runs"]] == [run["s_star"] for run in two["runs"]]
    assert [row["solved"] for row in one["algorithms"]] == [2, 2]


def test_compare_on_one_hypergraph():
    found = result("compare -K 4 -L 14 -N 200 --algorithms sa,fsa --runs 3 --beta-step 1e-3 --one-hypergraph")
    assert [(row["algorithm"], row["solved"]) for row in found["algorithms"]] == [("sa", 3), ("fsa", 3)]
    assert len({run["s_star"] for run in found["runs"]}) == 6


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("thresholds -K 2", "K = 2 is not allowed: it must be an integer from 3 to 10"),
        ("landscape -K 4 -L 0", "L = 0 is not allowed"),
        ("landscape -K 4 -L 19 --m=0,nan", "m = nan is not allowed"),
        ("landscape -K 4 -L 19 --population 1e9", "N_p = 1e9 is not allowed"),
        ("landscape -K 4 -L 19 --method pi0 --stability", "needs the method quadrature"),
        ("landscape -K 4 -L 19 --ensemble poisson --stability", "regular ensemble only"),
        ("thresholds -K 4 --ensemble poisson --method paper", "for the regular ensemble"),
        ("compare -K 4 -L 19 -N 10001", "nearest N that works is 10000"),
        ("compare -K 4 -L 19 -N 100 --noise 1", "takes the parameter noise"),
        ("compare -K 4 -L 19 -N 100 --algorithms planted --one-hypergraph", "its own hypergraph"),
    ],
)
def test_bad_input(line, message):
    done = run(line)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr
