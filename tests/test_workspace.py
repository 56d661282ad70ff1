import gzip
import json
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from bicolor.custom.choice import algorithm_of
from bicolor.ensemble import Poisson, Regular, planted_hypergraph, regular_hypergraph
from bicolor.experiment import PLANTED, UPLOADED, Drawn, Trial, stream_trial
from bicolor.formats import parse_hypergraph
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.landscape.methods import Method, stream_complexity
from bicolor.workspace import Workspace, parse_workspace, workspace_bytes

VERSION_1 = Path(__file__).with_name("workspace-1.json")


def document_of(workspace):
    return json.loads(gzip.decompress(workspace_bytes(workspace)))


def example():
    own = parse_hypergraph("Ana,=B,Çe\n=B,Di\n".encode(), "own.csv")
    trials = (
        Trial(Drawn(Regular(4, 12), 20), "walksat", 3, (("noise", 0.3), ("max_sweeps", 100))),
        Trial(Drawn(Regular(3, 5), 12), PLANTED, 4),
        Trial(own, UPLOADED, 1, colouring=bytes([1, 1, 1, 0])),
    )
    *_, curve = stream_complexity(Regular(4, 19), [-1, 1], Method("population", 50))
    runs = tuple(list(stream_trial(trial))[-1] for trial in trials)
    return Workspace({"K": "4", "L": "19", "seed": "3"}, {"sampled": curve}, runs, own, "own.csv")


def test_round_trip():
    saved = example()
    opened = parse_workspace(workspace_bytes(saved))
    assert document_of(opened) == document_of(saved)
    assert opened.runs[0].trial == saved.runs[0].trial
    assert opened.runs[1].analysis.profile == saved.runs[1].analysis.profile
    assert opened.runs[2].trial.graph is opened.hypergraph
    assert opened.curves["sampled"].at(1) == saved.curves["sampled"].at(1)


def test_the_ensemble_and_the_branch_are_kept():
    trials = (Trial(Drawn(Poisson(4, 7.5), 21), name, 3) for name in ("walksat", PLANTED))
    runs = tuple(list(stream_trial(trial))[-1] for trial in trials)
    curves = {
        "poisson": list(stream_complexity(Poisson(4, 7.5), [1]))[-1],
        "soft": list(stream_complexity(Regular(4, 19), [1], Method(branch="soft")))[-1],
    }
    curves["broken"] = replace(curves["poisson"], breaks=(0.55,))
    opened = parse_workspace(workspace_bytes(Workspace({}, curves, runs)))
    assert opened.curves == curves
    assert [run.trial for run in opened.runs] == [run.trial for run in runs]
    assert all(run.attempt.solved for run in opened.runs)


def test_format_version_1_opens_whole():
    opened = parse_workspace(VERSION_1.read_bytes())
    document = document_of(opened)
    records = (*document["curves"].values(), *document["runs"])
    assert [record.pop("ensemble") for record in records] == ["regular"] * 4
    assert document["curves"]["sampled"].pop("branch") == "frozen"
    assert document == json.loads(VERSION_1.read_bytes()) | {"version": 2}
    assert opened.hypergraph.labels == ("=B", "Ana", "Di", "Çe")
    assert [run.attempt.solved for run in opened.runs] == [True, True, False]


def test_format_version_2_opens_whole():
    opened = parse_workspace((stored := VERSION_1.with_name("workspace-2.json")).read_bytes())
    assert [run.attempt.timed_out for run in opened.runs] == [False, True, False]
    assert [run.attempt.impossible for run in opened.runs] == [False, False, True]
    document = document_of(opened)
    assert document["runs"][1].pop("timed_out") and document["runs"][2].pop("conflict")
    assert document == json.loads(stored.read_bytes()) | {"version": 3}


def saved_run(graph, algorithm):
    return Workspace({}, {}, (list(stream_trial(Trial(graph, algorithm, 1)))[-1],), graph, "own")


def test_signs_places_and_lines_are_kept():
    graph = Hypergraph.from_clauses([[1, -2, 3], [2, -2, 4], [-1, -4]], 5)
    graph = replace(graph, places=np.array([1, 3, 4]), lines=np.array([2, 5, 6]))
    saved = saved_run(graph, "walksat")
    assert document_of(saved)["version"] == 3
    opened = parse_workspace(workspace_bytes(saved))
    assert opened.hypergraph.clauses() == graph.clauses() and opened.runs[0].attempt.solved
    assert (opened.hypergraph.places.tolist(), opened.hypergraph.lines.tolist()) == ([1, 3, 4], [2, 5, 6])


def test_a_proof_is_repeated_and_a_false_one_is_refused():
    fano = [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]
    document = document_of(saved_run(Hypergraph.from_edges([[7, 8], *fano]), "exact"))
    (run,) = parse_workspace(json.dumps(document).encode()).runs
    assert (document["version"], run.attempt.conflict) == (3, (tuple(range(1, 8)), True))
    for edges, cause in (([0, 1, 2], "have a colouring"), ([8], "does not have"), ([], "does not have")):
        document["runs"][0]["conflict"]["edges"] = edges
        with pytest.raises(InputError, match=cause):
            parse_workspace(json.dumps(document).encode())


def test_a_run_of_a_users_algorithm_opens_without_its_code():
    def walksat(graph, rng):
        return [0, 1]

    saved = saved_run(Hypergraph.from_edges([[0, 1]]), algorithm_of(walksat))
    (run,) = parse_workspace(workspace_bytes(saved)).runs
    assert (run.trial.name, run.attempt.solved, run.s_star) == ("walksat", True, saved.runs[0].s_star)
    assert run.trial.algorithm == saved.runs[0].trial.algorithm != "walksat"
    with pytest.raises(InputError, match="its code is not here"):
        list(stream_trial(run.trial))


def test_a_seed_gives_the_same_hypergraph_in_every_release():
    graphs = regular_hypergraph(6, 121, 10002, 1), planted_hypergraph(4, 19, 1000, 2)[0]
    assert [zlib.crc32(graph.members.astype("<i4").tobytes()) for graph in graphs] == [972342454, 2989201526]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.update(version=4), "format version 4"),
        (lambda d: d.pop("kind"), "no bicolor workspace"),
        (lambda d: d.pop("runs"), "'runs' is missing"),
        (lambda d: d["runs"][0].update(colouring="0" * 20), "violates 60"),
        (lambda d: d["runs"][0].update(N=10**9), "limit"),
        (lambda d: d["hypergraphs"][0].update(N=10**12), "limit"),
        (lambda d: d["curves"]["sampled"].update(points=3), "damaged"),
        (lambda d: d["curves"]["sampled"]["points"][0].update(m=None), "has no m"),
    ],
)
def test_a_damaged_file_names_its_cause(change, message):
    document = json.loads(VERSION_1.read_bytes())
    change(document)
    with pytest.raises(InputError, match=message):
        parse_workspace(json.dumps(document).encode())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"kind": "bicolor workspace", "version": 1,}', "not valid JSON.*line 1 column 4"),
        ('{"kind": "bicolor workspace", "version": "1"}', 'format version "1"'),
    ],
)
def test_an_edited_workspace_is_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_workspace(text.encode())
