"""JSON that lists hyperedges or clauses: a list of lists, an object of lists, or a list under a key."""

import itertools
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import shown

from . import hif
from .foreign import COUPLINGS
from .limits import Budget
from .lists import from_plain_lists, from_vertex_lists
from .source import Doubt, Source
from .text import load_json

_START = re.compile(r'\s*(?:\[\s*[\[({]|\{\s*"[^"\n]*"\s*:)')
_LISTS = re.compile(
    r'\s*(?:\[\s*\[|\{\s*"[^"\n]*"\s*:\s*\[\s*["0-9][^\]]*\]\s*,\s*"[^"\n]*"\s*:\s*\[\s*["0-9])'
)
_EDGES = ("hyperedges", "edges", "links", "edge-dict")
_VERTICES = ("vertices", "nodes", "node-data", "universe", "elements")
_VARIABLES = re.compile(r"n|(?:num?_?|n_?)?var(?:s|iables)", re.IGNORECASE)


def recognises(source: Source) -> bool:
    return _START.match(source.text) is not None


def budget(source: Source) -> Budget:
    if not _LISTS.match(source.text):
        return hif.budget(source)
    limits = source.limits
    if source.text.lstrip().startswith("{"):  # the keys are cells too
        return Budget(limits.links * 3 // 2, separators=",[]")
    return Budget(limits.links, separators=",[]", distinct=2 * limits.vertices + 1)  # with signs, and null


def parse(source: Source) -> Hypergraph:
    document, notes = load_json(source.text, source.limits), source.notes
    if type(document) is list and _are(document, dict) and "hypergraph_type" in document[0]:  # hypergraphx
        nodes = [each.get("idx") for each in document if each.get("type") == "node"]
        edges = [each.get("interaction") for each in document if each.get("type") == "edge"]
        if "Directed" in str(document[0]["hypergraph_type"]) and all(_are(edge, list) for edge in edges):
            notes.append("the directions are ignored.")
            edges = [list(itertools.chain(*edge)) for edge in edges]
        document = {"nodes": nodes, "edges": edges}
    holder, key = _place_of_edges(document, notes)
    edges = holder[key] if key else document
    are_clauses = "clause" in key.lower() or (_are(edges, dict) and "literals" in edges[0])
    if are_clauses and source.chosen != "nae":
        _review_clauses(document, notes)
        source = replace(source, chosen="nae")
    edges = _checked(_opened(edges))
    if not key or source.chosen == "nae":
        counts = [n for name, n in holder.items() if _VARIABLES.fullmatch(name) and type(n) is int]
        return from_plain_lists(edges, source, *counts[:1])
    rows, ids = (list(edges.values()), list(edges)) if type(edges) is dict else (edges, None)
    if key == "edge-dict" and ids:  # XGI's own JSON, whose keys turn every id into a string
        rows = [list(map(str, row)) for row in rows]
    return from_vertex_lists(rows, source, _vertices(holder, rows, source), ids, key in _EDGES)


def _are(value: Any, *kinds: type) -> bool:
    return type(value) is list and bool(value) and set(map(type, value)) <= set(kinds)


def _place_of_edges(document: Any, notes: list[str]) -> tuple[dict[str, Any], str]:
    """The object that holds the hyperedges, and their key. That is empty if they are the whole document."""
    if type(document) is not dict:
        return {}, ""
    if str(document.get("type")).endswith("QuadraticModel") or _are(document.get("J"), list):
        raise InputError(f"the file looks like {COUPLINGS}")
    found = list(_lists_in(document, 3))
    for key in _EDGES:
        if type(edges := document.get(key)) is dict or edges == [] or _are(edges, list, dict):
            notes += [Doubt(f"the list {shown(other)} was ignored.") for _, other in found if other != key][
                :3
            ]
            return document, key
    if len(found) > 1:
        raise InputError(f"both {shown(found[0][1])} and {shown(found[1][1])} may hold hyperedges. Keep one.")
    return found[0] if found else ({}, "")


def _lists_in(holder: dict[str, Any], depth: int) -> Iterator[tuple[dict[str, Any], str]]:
    for key, value in holder.items():
        if key in _VERTICES:
            continue
        if _are(_opened(value), list):
            yield holder, key
        elif type(value) is dict and depth and key not in _EDGES:
            is_named = re.search("(?i)clause|set|constraint", key) and _are(list(value.values()), list)
            yield from list(_lists_in(value, depth - 1)) or [(holder, key)] * bool(is_named)


def _opened(edges: Any) -> Any:
    """Where each hyperedge is an object: its source and target, as in networkx, or else its one list."""
    if not _are(edges, dict):
        return edges
    if all({"source", "target"} <= edge.keys() for edge in edges):
        return [[edge["source"], edge["target"]] for edge in edges]
    lists = [[value for value in edge.values() if type(value) is list] for edge in edges]
    return [found[0] for found in lists] if set(map(len, lists)) == {1} else edges


def _review_clauses(document: Any, notes: list[str]) -> None:
    kind = str(document.get("type", "")) if type(document) is dict else ""
    if not re.search("nae|not.?all", kind, re.IGNORECASE):
        if re.search("sat|cnf", kind, re.IGNORECASE):
            raise InputError(f"the problem is {shown(kind)}, whose clauses are no not-all-equal constraints.")
        notes.append("each clause was read as a not-all-equal constraint.")


def _vertices(holder: dict[str, Any], rows: list[list[Any]], source: Source) -> Any:
    """Those that the file declares, which may be in no hyperedge."""
    if type(size := holder.get("universe_size")) is int:
        source.limits.check_vertices(size)
        first = int(any(size in row for row in rows) and not any(0 in row for row in rows))
        return range(first, first + size)
    vertices: Any = next((holder[name] for name in _VERTICES if name in holder), [])
    if type(vertices) is int:
        source.notes.append("the number of vertices is ignored: they are those of the hyperedges.")
        return []
    if not isinstance(vertices, list | dict):
        raise InputError("the vertices must be a list.")
    return _checked([[vertex.get("id") if type(vertex) is dict else vertex for vertex in vertices]])[0]


def _checked(edges: Any) -> Any:
    rows = list(edges.values()) if type(edges) is dict else edges
    if edges != [] and not _are(rows, list):
        raise InputError("this JSON holds no list of lists or object of lists, and no 'incidences' of HIF.")
    allowed = {int, str, float, type(None)}
    if set(map(type, itertools.chain.from_iterable(rows))) - allowed:
        odd = next(cell for cell in itertools.chain.from_iterable(rows) if type(cell) not in allowed)
        raise InputError(f"{shown(json.dumps(odd))} is no vertex, and there are no 'incidences' of HIF.")
    return edges
