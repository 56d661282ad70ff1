"""JSON that lists hyperedges: a list of lists, or an object of lists, as Python's libraries save them."""

import itertools
import json
import re
from typing import Any

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import shown

from . import json_text
from .limits import Budget
from .lists import from_plain_lists, from_vertex_lists
from .source import Source

_START = re.compile(r'\s*(?:\[\s*[\[({]|\{\s*"[^"\n]*"\s*:)')
_LISTS = re.compile(
    r'\s*(?:\[\s*\[|\{\s*"[^"\n]*"\s*:\s*\[\s*["0-9][^\]]*\]\s*,\s*"[^"\n]*"\s*:\s*\[\s*["0-9])'
)
_EDGES = ("hyperedges", "edges", "links", "edge-dict")
_VERTICES = ("vertices", "nodes", "node-data")


def recognises(source: Source) -> bool:
    return _START.match(source.text) is not None


def budget(source: Source) -> Budget:
    if not _LISTS.match(source.text):
        return json_text.budget(source)
    limits = source.limits
    if source.text.lstrip().startswith("{"):  # the keys are cells too
        return Budget(limits.links * 3 // 2, separators=",[]")
    return Budget(limits.links, separators=",[]", distinct=limits.vertices + 1)  # and null


def parse(source: Source) -> Hypergraph:
    document = json_text.load(source.text, source.limits)
    key = next((key for key in _EDGES if _holds_edges(document, key)), None)
    if key is None:
        return from_plain_lists(_checked(document), source.limits, source.notes)
    edges = document[key]
    vertices: Any = next((document[name] for name in _VERTICES if name in document), [])
    if type(vertices) is int:
        source.notes.append("the number of vertices is ignored: they are those of the hyperedges.")
        vertices = []
    if isinstance(edges, list) and all(
        type(edge) is dict and {"source", "target"} <= edge.keys() for edge in edges
    ):
        edges = [[edge["source"], edge["target"]] for edge in edges]  # networkx's node-link form
    if not isinstance(vertices, list | dict):
        raise InputError("the vertices must be a list.")
    vertices = [vertex.get("id") if type(vertex) is dict else vertex for vertex in vertices]
    _checked([vertices])
    edges = _checked(edges)
    if key == "edge-dict":  # XGI's own JSON, whose keys turn every id into a string
        edges = {name: list(map(str, edge)) for name, edge in edges.items()} if type(edges) is dict else edges
    if isinstance(edges, dict):
        return from_vertex_lists(list(edges.values()), source.limits, source.notes, vertices, list(edges))
    return from_vertex_lists(edges, source.limits, source.notes, vertices)


def _holds_edges(document: Any, key: str) -> bool:
    """Whether the key leads to all the hyperedges, and is not merely the name of one."""
    edges = document.get(key) if isinstance(document, dict) else None
    return isinstance(edges, dict) or (isinstance(edges, list) and set(map(type, edges)) <= {list, dict})


def _checked(edges: Any) -> Any:
    rows = list(edges.values()) if isinstance(edges, dict) else edges
    if edges == {} or not isinstance(rows, list) or set(map(type, rows)) - {list}:
        raise InputError(
            "this JSON is neither a list of lists, an object of lists, "
            "nor HIF, which has a list named 'incidences'."
        )
    allowed = {int, str, float, type(None)}
    if set(map(type, itertools.chain.from_iterable(rows))) - allowed:
        odd = next(cell for cell in itertools.chain.from_iterable(rows) if type(cell) not in allowed)
        raise InputError(
            f"{shown(json.dumps(odd))} is no vertex, which is a string or a whole number. "
            "If the file is HIF, it lacks the list named 'incidences'."
        )
    return edges
