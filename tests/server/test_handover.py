"""What one worker hands to another."""

import dataclasses
import io
import json
from collections import deque
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from bicolor.components.serving.handover import packed, unpacked
from bicolor.components.state.bench import Holdings
from bicolor.components.state.own import OwnData, Upload

import bicolor
from bicolor.custom.choice import load_algorithm
from bicolor.ensemble import Poisson, Regular
from bicolor.experiment import Drawn, Trial, stream_trial
from bicolor.formats import parse_hypergraph
from bicolor.formats.source import Doubt
from bicolor.success.search import Result
from bicolor.sweep.table import read_table


def guess(graph, rng):
    return rng.integers(2, size=graph.N)


def assert_same(one, other):
    assert type(other) is type(one.item() if isinstance(one, np.generic) else one)
    if isinstance(one, pd.DataFrame):
        pd.testing.assert_frame_equal(one, other)
    elif isinstance(one, np.ndarray):
        np.testing.assert_array_equal(one, other, strict=True)
    elif dataclasses.is_dataclass(one):
        for field in dataclasses.fields(one):
            assert_same(getattr(one, field.name), getattr(other, field.name))
    elif isinstance(one, dict | tuple | list):
        parts = (each.items() if isinstance(each, dict) else each for each in (one, other))
        for pair in zip(*parts, strict=True):
            assert_same(*pair)
    elif hasattr(one, "results"):
        assert_same(one.results, other.results)
    else:
        np.testing.assert_equal(one, other)


def test_all_that_a_page_holds_arrives_whole():
    text = b"p cnf 3 2\n1 -2 3 0\n-1 2 -3 0\n"
    graph = dataclasses.replace(parse_hypergraph(text, "a.cnf"), notes=("plain", Doubt("or not")))
    lone, own = bicolor.Hypergraph.from_edges([["a"], ["a", "b"]]), load_algorithm(guess)
    drawn = Trial(Drawn(Regular(4, 12), 100), "bpr-tuned", 1)
    trials = (drawn, Trial(graph, "auto", 2), Trial(lone, "auto", 3))
    table = read_table((Path(__file__).parents[1] / "sweep/format-1/results.csv").read_bytes())
    held = Holdings(
        OwnData(graph, "a.cnf", Upload("a.cnf", text), True, table),
        {number: deque(stream_trial(trial), 1)[0] for number, trial in enumerate(trials, 4)},
        {7: Trial(graph, own, 1)},
        {8: Trial(Drawn(Poisson(4, 12.5), 100), "bpr", 1, (("gamma", 0.02),))},
        {graph: "a.cnf", lone: "lone.txt"},
        {"sampled": bicolor.complexity(4, 19, [0.5, 1])},
        searches=8,
    )
    held.frontier.results = (Result(drawn, True),)
    back = unpacked(packed(held), {"guess": own})
    assert_same(held, back)
    assert back.own.graph is back.outcomes[5].trial.graph is back.waiting[7].graph
    assert back.waiting[7].algorithm is own


@pytest.mark.parametrize(
    "record", [["pathlib", "Path", {}], ["bicolor.components.serving.visits", "Future", {}]]
)
def test_nothing_but_a_record_of_bicolor_is_built(record):
    import bicolor.components.serving.visits  # noqa: F401

    np.savez(file := io.BytesIO(), records=np.frombuffer(json.dumps([record]).encode(), np.uint8))
    with pytest.raises(TypeError, match="no record of bicolor"):
        unpacked(file.getvalue(), {})
