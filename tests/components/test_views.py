import json

import pytest
from bicolor.components.state import diagrams, family
from bicolor.components.state.feeds import curve_pair
from bicolor.components.teaching.glossary import explained

from bicolor.pictures.theory import map_picture


def words(K, L):
    return json.loads(curve_pair(family.traced(K, L))[1])["words"]


@pytest.mark.parametrize(
    ("L", "start"),
    [(75, "No curve yet"), (92, "Little to draw"), (100, "Little to draw"), (109, ""), (121, "")],
)
def test_a_nearly_empty_chart_says_why(L, start):
    said = words(6, L)["sparse"]
    assert said.startswith(start) and bool(said) == bool(start)


def test_two_branches_are_named_only_where_they_differ():
    assert "0.0032 on the first (circles) and −0.00033 on the second" in words(4, 19)["sentence"]
    assert "branch" not in words(6, 129)["sentence"]


def test_the_maps_first_picture_is_coarse_and_spans_its_whole_range(monkeypatch):
    monkeypatch.setattr(type(diagrams.shared_shelf()), "get", lambda shelf, name: None)
    record = json.loads(next(diagrams.stream_map(6)))
    picture = map_picture(record, {})
    shaded = [L for shape in picture["layers"][0]["shapes"] for L in shape["xs"]]
    assert picture["detail"].startswith("coarse")
    assert min(shaded) < 110 and max(shaded) > 127  # L_d is 108.4, and L_s 129.5


def test_a_tables_words_carry_their_meanings_and_stay_text():
    markup = explained("the paper's L_d <b> of unfrozen clusters")
    assert markup.startswith("the paper's <span data-tip=") and "&lt;b&gt;" in markup
    assert "<i>L</i><sub>d</sub>" in markup and markup.count('class="term"') == 2
