"""Colourings that are no SAT solver's output: bits, spins, tables of vertex and colour, and JSON."""

import csv
import functools
import io
import json
import re
from typing import Any

import numpy as np

from bicolor.hypergraph import Hypergraph, colours_by_label
from bicolor.inputs import InputError
from bicolor.labels import label_of, shown
from bicolor.numerics.jit import Array

from .limits import Limits
from .tables import csv_bytes, from_text
from .text import count_words, load_json, without_comments

_BIT = re.compile(r"([-+]?[01])(?:\.0*)?(?:e[-+]0+)?|(true)|false", re.IGNORECASE)
_COLOUR = re.compile(r"colou?r(?:s|ing)?|spins?|bits?|values?", re.IGNORECASE)


def parse(text: str, graph: Hypergraph, limits: Limits) -> Array | None:
    """None if the text is none of these."""
    if re.match(r'\s*\{\s*"', text):
        return _from_json(load_json(text, limits), graph)
    if count_words(text, " \t,;", 20 * limits.links) > 20 * limits.links:
        raise limits.too_many_links()
    colours = from_sequence(without_comments(text, "#%"), graph.N)
    return _from_table(text, graph) if colours is None else colours


def from_sequence(text: str, N: int) -> Array | None:
    """N bits or N spins in the vertices' order, perhaps under a heading, or N bits in one word."""
    words = re.sub(r'[\[\](),;"]', " ", text).split(maxsplit=N + 2)
    if len(words) == N + 1 and (_bit(words[0]) is None and not words[0][-1].isdigit()):
        words = words[1:]
    if len(words) == 1 and len(words[0]) == N:
        words = [{"+": "1", "-": "-1"}.get(mark, mark) for mark in words[0]]
    return _colours(words) if len(words) == N else None


def render_table(graph: Hypergraph, colours: Array, separator: str) -> bytes:
    return csv_bytes({"vertex": graph.labels, "colour": colours}, separator)


def render_json(graph: Hypergraph, colours: Array) -> bytes:
    violated = graph.violated(colours)
    by_label = dict(zip(graph.labels, colours.tolist(), strict=True))
    return json.dumps({"solved": not violated, "violated": violated, "colouring": by_label}).encode() + b"\n"


def _bit(word: str) -> int | None:
    found = _BIT.fullmatch(word.strip())
    return None if found is None else int(found[1]) if found[1] else int(bool(found[2]))


def _colours(words: list[str]) -> Array | None:
    """From 0 and 1, or from −1 and 1."""
    values = {word: _bit(word) for word in set(words)}
    if None in values.values() or {0, -1} <= set(values.values()):
        return None
    return np.array([values[word] == 1 for word in words], np.uint8)


def _from_table(text: str, graph: Hypergraph) -> Array | None:
    """A label and a colour in each row. Without a header, there must be a row for each vertex."""
    text = re.sub(r"\A(?:[ \t]*+(?:sep=.|[#%] .*)?\n)*+", "", text)
    last = re.sub(r'"[^"]*"', "", text[-1000:].rstrip(", ;\t\n"))
    marks = re.findall("[,;\t]", last.rpartition("\n")[2])
    reader = csv.reader(io.StringIO(text), delimiter=marks[-1] if marks else " ", skipinitialspace=not marks)
    try:
        rows = [row for row in reader if any(map(str.strip, row))]
    except csv.Error:
        return None
    is_header = [len(row) > 1 and any(map(_COLOUR.fullmatch, map(str.strip, row))) for row in rows[:6]]
    start = is_header.index(True) if any(is_header) else None
    if start is None:
        if len(rows) == graph.N + 1 and (not rows[0][0] or _bit(rows[0][-1]) is None):  # as a Series is saved
            rows = rows[1:]
        rows = [row if marks else list(filter(None, row)) for row in rows]
        if len(rows) != graph.N or any(len(row) != 2 or _bit(row[1]) is None for row in rows):
            return None
        label, colour = 0, 1
    else:
        header, rows = [cell.strip().lower() for cell in rows[start]], rows[start + 1 :]
        header = [""] * (len(rows[0]) - len(header) if rows else 0) + header  # R leaves the corner out
        colour = next(c for c, word in enumerate(header) if _COLOUR.fullmatch(word))
        label = header.index("vertex") if "vertex" in header else abs(colour - 1)
    for row in rows:
        if len(row) <= max(label, colour) or _bit(row[colour]) is None:
            raise InputError(f"the row {shown(' '.join(row))} has no colour, which is 0 or 1.")
    colours = _colours([row[colour] for row in rows])
    if colours is None:
        raise InputError("the colours must be 0 and 1, or −1 and 1.")
    labels, known = [row[label] for row in rows], set(graph.labels)
    for spelling in (from_text, str.strip, functools.partial(re.sub, r"^([0-9]+)\.0$", r"\1")):
        if not known.issuperset(labels):
            labels = list(map(spelling, labels))
    return _by_label(graph, labels, colours)


def _from_json(document: dict[str, Any], graph: Hypergraph) -> Array:
    """What ``solve --json`` prints, a table as pandas saves it, or a colour for each label."""
    found = document["colouring"] if isinstance(document.get("colouring"), dict | list) else document
    if isinstance(found, list):
        labels, values = list(graph.labels) if len(found) == graph.N else [], found
    elif all(isinstance(found.get(key), dict | list) for key in ("vertex", "colour")):
        columns = found["vertex"], found["colour"]
        labels, values = (list(each.values()) if isinstance(each, dict) else each for each in columns)
    else:
        labels, values = list(found), list(found.values())
    colours = _colours(list(map(str, values)))
    if colours is None or len(labels) != len(colours):
        raise InputError("this JSON holds no colouring, which is 0 or 1 for each vertex's label.")
    return _by_label(graph, list(map(label_of, labels)), colours)


def _by_label(graph: Hypergraph, labels: list[str], colours: Array) -> Array:
    """A hypergraph whose file has no labels also takes the numbers 0 to N − 1."""
    if graph.names is None and set(labels) == set(map(str, range(graph.N))):
        labels = [str(int(label) + 1) for label in labels]
    return colours_by_label(graph, list(zip(labels, colours.tolist(), strict=True)))
