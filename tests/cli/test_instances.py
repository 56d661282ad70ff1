import json
import sys
from pathlib import Path

import numpy as np
import pytest

from bicolor.cli import instances, main
from bicolor.ensemble import regular_hypergraph
from bicolor.formats import read_hypergraph, read_solution
from bicolor.hypergraph import literal_colours, with_random_signs
from bicolor.theory.closed_forms import rs_entropy


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder, and gives its status, its JSON and its standard error."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["bicolor", *line.split(), "--json"])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        return stop.value.code, json.loads(out) if out else None, err

    return run


@pytest.mark.parametrize("name", ["a.hgr", "a.cnf.gz", "a.json", "a.txt"])
def test_generate_solve_analyse(run, name):
    assert run(f"generate -K 4 -L 8 -N 60 -o {name}")[0] == 0
    info = run(f"info {name}")[1]
    assert (info["vertices"], info["hyperedges"], info["regular"]) == (60, 120, True)
    status, found, _ = run(f"solve {name} --algorithm walksat -o a.sol")
    assert (status, list(found["colouring"])) == (0, [str(i) for i in range(1, 61)])
    analysis = run(f"analyse {name} a.sol")[1]
    assert analysis["violated"] == 0 and analysis["s_star"] > 0


def test_singletons_are_named_and_can_be_dropped(run):
    Path("a.csv").write_text("Ann,Bob\nCy\nBob,Cy\n")
    assert "'Cy'" in run("info a.csv")[1]["notes"][-1]
    status, found, err = run("solve a.csv -o a.sol")
    assert status == 1 and "'Cy'" in found["failure"] and "--drop-singletons" in err
    assert Path("a.sol").read_text().startswith("s UNKNOWN")
    status, found, _ = run("solve a.csv --algorithm walksat --drop-singletons -o a.sol")
    assert status == 0 and found["colouring"]["Ann"] == found["colouring"]["Cy"] != found["colouring"]["Bob"]
    assert run("analyse a.csv a.sol")[1]["violated"] == 1
    assert run("analyse a.csv a.sol --drop-singletons")[1]["violated"] == 0
    assert run("convert a.csv --drop-singletons -o a.hgr")[0] == 0
    assert Path("a.hgr").read_text() == "2 3\n1 2\n2 3\n"


def test_info_counts_empty_hyperedges_as_listed(run):
    Path("a.json").write_text('{"incidences": [], "edges": [{"edge": 3}]}')
    assert run("info a.json")[1]["hyperedges"] == 1


@pytest.mark.parametrize(
    ("output", "cause"),
    [("absent/a.sol", "Cannot write"), ("a.xlsx", "no .xlsx file"), ("A.TXT", "another file")],
)
def test_a_bad_output_is_refused_before_the_search(run, monkeypatch, output, cause):
    Path("a.txt").write_text("1 2\n")
    monkeypatch.setattr(instances, "stream_search", lambda *_, **__: pytest.fail("the search started"))
    status, _, err = run(f"solve a.txt -o {output}")
    assert status == 2 and cause in err


@pytest.mark.parametrize(
    "command",
    ["info a.txt", "solve a.txt", "analyse a.txt a.sol", "convert a.txt -o b.cnf", "enumerate a.txt"],
)
def test_every_command_that_reads_takes_a_format(run, command):
    Path("a.txt").write_text("1 -2 0\n2 3 0\n")
    Path("a.sol").write_text("101")
    status, _, err = run(command)
    assert status == 2 and "--format nae" in err
    status, result, _ = run(command + " --format nae")
    assert status == 0 and result.get("vertices", 3) == 3
    assert result.get("format") == ("nae" if command.startswith(("info", "solve")) else None)


def test_analyse_reads_what_solve_prints(run):
    Path("a.csv").write_text("Ann,Bob\nBob,Cy\n")
    Path("a.json").write_text(json.dumps(run("solve a.csv --algorithm walksat")[1]))
    assert run("analyse a.csv a.json")[1]["violated"] == 0


def test_running_out_of_memory_exits_with_2(run, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    Path("a.txt").write_text("1 2\n")
    monkeypatch.setattr(instances, "stream_search", exhausted)
    status, _, err = run("solve a.txt")
    assert status == 2 and "not enough memory" in err


def test_bad_files_exit_with_2(run):
    Path("a.hgr").write_text("2 3\n1 2\n")
    assert run("info a.hgr") == (
        2,
        None,
        "Error: a.hgr: line 1: the header declares 2 hyperedges, but 1 lines follow.\n",
    )
    assert run("info absent.hgr")[0] == 2


def test_a_sparse_hypergraph_is_one_cluster(run):
    run("generate -K 4 -L 4 -N 100 -o a.hgr")
    (point,) = run("complexity a.hgr --m=1 --population 20 --format hmetis")[1]["points"]
    assert (point["status"], point["s"]) == ("trivial", pytest.approx(rs_entropy(4, 4)))


def test_generate_with_poisson_degrees(run):
    status, made, _ = run("generate -K 4 --alpha 2.5 --ensemble poisson -N 101 -o a.hgr --planted a.sol")
    assert (status, made["vertices"], made["hyperedges"]) == (0, 101, 252)
    assert run("analyse a.hgr a.sol")[1]["violated"] == 0
    assert "from 0.0025 to 2500" in run("generate -K 4 --alpha 0 --ensemble poisson -N 101 -o a.hgr")[2]
    assert "not both" in run("generate -K 4 -L 8 --alpha 2 -N 100 -o a.hgr")[2]


def test_annealing_fits_a_given_limit_and_says_with_which_step(run):
    run("generate -K 4 -L 6 -N 1000 -o a.hgr")
    first, again = (run("solve a.hgr --algorithm sa --time-limit 5")[1] for _ in range(2))
    assert first["solved"] and first["beta_step"] > 1e-5
    assert (again["beta_step"], again["colouring"]) == (first["beta_step"], first["colouring"])
    assert run("solve a.hgr --algorithm sa --time-limit 5 --beta-step 0.01")[1]["beta_step"] == 0.01
    [row] = run("compare -K 4 -L 6 -N 1000 --algorithms sa --runs 1 --time-limit 5")[1]["runs"]
    assert row["solved"] and row["beta_step"] == first["beta_step"]


def test_the_same_seed_and_threads_give_the_same_colouring(run):
    run("generate -K 4 -L 19 -N 6000 -o a.hgr")
    first, again = (run("solve a.hgr --threads 2")[1] for _ in range(2))
    assert first["solved"] and first["colouring"] == again["colouring"]


def test_a_signed_instance_is_the_seeds_own_and_only_cnf_takes_it(run):
    assert run("generate -K 4 -L 8 -N 60 --seed 3 --signed -o a.cnf")[0] == 0
    assert (
        read_hypergraph("a.cnf").clauses() == with_random_signs(regular_hypergraph(4, 8, 60, 3), 3).clauses()
    )
    assert run("info a.cnf")[1]["signed"] is True
    assert run("solve a.cnf --algorithm walksat -o a.sol")[0] == 0
    assert run("analyse a.cnf a.sol")[1]["violated"] == 0
    for command in ("generate -K 4 -L 8 -N 60 --signed --planted b.sol", "convert a.cnf"):
        status, _, err = run(f"{command} -o b.hgr")
        assert status == 2 and "only a .cnf file holds signs" in err
    assert not list(Path().glob("b.*"))


@pytest.mark.parametrize("name", ["a.hgr", "a.cnf"])
@pytest.mark.parametrize("flags", ["-L 6", "--ensemble poisson --alpha 1.3333333", "-L 6 --planted FILE"])
def test_a_generated_file_names_the_command_that_draws_it_again(run, name, flags):
    run(f"generate -K 4 -N 60 --seed 9 {flags} {'--signed' * (name == 'a.cnf')} -o {name}")
    comment = Path(name).read_text().splitlines()[0]
    assert comment.startswith("% " if name == "a.hgr" else "c ")
    assert run(f"{comment.partition('bicolor ')[2]} -o again-{name}")[0] == 0
    assert Path(f"again-{name}").read_bytes() == Path(name).read_bytes()
    assert not any("skipped" in note for note in read_hypergraph(name).notes)


def test_planted_signs_are_uniform_among_those_that_the_colouring_satisfies(run):
    run("generate -K 3 -L 6 -N 3000 --signed --planted a.sol -o a.cnf")
    graph = read_hypergraph("a.cnf")
    literals = literal_colours(graph, read_solution("a.sol", graph)).reshape(-1, 3)
    counts = np.bincount(literals @ [1, 2, 4], minlength=8)
    assert counts == pytest.approx([0, *[1000] * 6, 0], rel=0.1)


def test_a_conflict_is_given_by_the_files_own_places_lines_and_labels(run, monkeypatch, capsys):
    Path("a.csv").write_text("member 1,member 2\nAnn,Bob\n\n# alone\nCy\n")
    status, found, _ = run("solve a.csv")
    assert (status, found["impossible"], found["conflict"], found["conflict_lines"]) == (1, True, [2], [5])
    monkeypatch.setattr(sys, "argv", ["bicolor", "solve", "a.csv"])
    with pytest.raises(SystemExit):
        main()
    assert "hyperedge 2, line 5: Cy" in capsys.readouterr().out


def test_a_failed_heuristic_claims_nothing(run):
    Path("a.txt").write_text("1 2\n2 3\n1 3\n")
    status, found, _ = run("solve a.txt --algorithm walksat --max-sweeps 5")
    assert (status, found["impossible"], found["conflict"]) == (1, False, [])


def test_solve_runs_a_users_function(run):
    Path("a.txt").write_text("1 2\n2 3\n")
    Path("mine.py").write_text("def stripes(graph, rng, first=0):\n    return [first, 1 - first, first]\n")
    status, found, _ = run("solve a.txt --algorithm mine.py:stripes --set first=1")
    assert (status, found["algorithm"], found["colouring"]) == (0, "stripes", {"1": 1, "2": 0, "3": 1})
