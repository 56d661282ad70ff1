"""The Hypergraph Interchange Format: JSON with a list of incidences, and optional nodes and edges."""

import collections
import itertools
import json
import operator
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array

from .assembly import INTEGER, assemble, in_label_order, spelled
from .limits import Limits
from .text import shown

Id = int | str

_TOP_LEVEL = {"network-type", "metadata", "incidences", "nodes", "edges"}
_FIELDS = {
    "incidences": {"edge", "node", "weight", "direction", "attrs"},
    "nodes": {"node", "weight", "attrs"},
    "edges": {"edge", "weight", "attrs"},
}
_KINDS = {
    "undirected": None,
    "directed": "the hypergraph is directed; a hyperedge is taken as its head and its tail together.",
    "asc": "this is a simplicial complex; only the faces that are listed are hyperedges.",
}


def recognises(text: str) -> bool:
    return text[:100].lstrip().startswith("{") and '"incidences"' in text


def parse(text: str, limits: Limits, notes: list[str]) -> Hypergraph:
    document = _load(text, limits)
    _review_top_level(document, notes)
    incidences, nodes, edges = (_records(document, key, notes) for key in _FIELDS)
    limits.check_links(len(incidences))
    link_nodes, link_edges = _ids(incidences, "incidences", "node"), _ids(incidences, "incidences", "edge")
    node_index, members = _index(_ids(nodes, "nodes", "node"), link_nodes, "nodes", notes)
    edge_index, owners = _index(_ids(edges, "edges", "edge"), link_edges, "edges", notes)
    limits.check_vertices(len(node_index))
    names, members = in_label_order(_labels(node_index, notes), members[np.argsort(owners, kind="stable")])
    sizes, edge_names = np.bincount(owners, minlength=len(edge_index)), _labels(edge_index, notes)
    if (empty := np.flatnonzero(sizes == 0)).size:
        notes.append(
            f"empty hyperedges, which are ignored: {empty.size}. The first is {edge_names[empty[0]]!r}."
        )
    listed = Hypergraph(
        len(node_index),
        np.append(0, np.cumsum(sizes[sizes > 0])),
        members,
        names,
        edge_names=tuple(itertools.compress(edge_names, sizes.tolist())),
        empty_edges=empty.size,
    )
    return assemble(listed, limits, notes)


def render(graph: Hypergraph) -> str:
    nodes = list(map(_as_json, graph.labels))
    edges = list(map(_as_json, graph.edge_names or map(str, range(1, graph.M + 1))))
    incidences = (
        f'{{"edge": {edge}, "node": {node}}}'
        for edge, members in zip(edges, spelled(graph, nodes), strict=True)
        for node in members
    )
    return (
        '{"network-type": "undirected",\n'
        + _array("nodes", (f'{{"node": {node}}}' for node in nodes))
        + ",\n"
        + _array("incidences", incidences)
        + "}\n"
    )


def _array(key: str, records: Iterable[str]) -> str:
    return f'"{key}": [\n' + ",\n".join(records) + "\n]"


def _as_json(label: str) -> str:
    is_number = INTEGER.fullmatch(label) and str(int(label)) == label
    return label if is_number else json.dumps(label)


def _load(text: str, limits: Limits) -> dict[str, Any]:
    # Each of these marks becomes an object in memory. An incidence takes three, or six with attributes.
    if sum(map(text.count, ",{[")) > 10_000 + 12 * min(limits.links, 10_000_000):
        raise InputError(f"the JSON holds too many values for the limit of {limits.links} links.")
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno} is not valid JSON: {error.msg}."
        ) from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds a number that is too long.") from None
    if not isinstance(document, dict) or "incidences" not in document:
        raise InputError("this is not HIF, which is a JSON object with a list named 'incidences'.")
    return document


def _review_top_level(document: dict[str, Any], notes: list[str]) -> None:
    kind = document.get("network-type", "undirected")
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError(f"the network-type is {shown(kind)}, and HIF allows {', '.join(_KINDS)}.")
    if remark := _KINDS[kind]:
        notes.append(remark)
    if unknown := document.keys() - _TOP_LEVEL:
        notes.append(f"HIF has no top-level field {shown(min(unknown))}; it is ignored.")
    if not isinstance(document.get("metadata", {}), dict):
        notes.append("HIF wants 'metadata' to be an object; it is ignored.")


def _records(document: dict[str, Any], key: str, notes: list[str]) -> list[dict[str, Any]]:
    """One of the three lists. A flaw in a field that bicoloring does not use is only noted."""
    records = document.get(key, [])
    if not isinstance(records, list) or set(map(type, records)) - {dict}:
        raise InputError(f"'{key}' must be a list of objects.")
    fields: set[str] = set().union(*records)
    if unknown := fields - _FIELDS[key]:
        notes.append(f"HIF has no field {shown(min(unknown))} in '{key}'; it is ignored.")
    for field, wanted, is_valid in (
        ("weight", "a number", lambda value: type(value) in (int, float)),
        ("direction", "'head' or 'tail'", lambda value: value in ("head", "tail")),
        ("attrs", "an object", lambda value: type(value) is dict),
    ):
        if field not in fields & _FIELDS[key]:
            continue
        if bad := [each[field] for each in records if field in each and not is_valid(each[field])]:
            notes.append(
                f"HIF wants '{field}' in '{key}' to be {wanted}, not {shown(bad[0])}; it is ignored."
            )
        elif field != "attrs":
            notes.append(f"the {field}s of the {key} are ignored.")
    return records


def _ids(records: list[dict[str, Any]], key: str, field: str) -> list[Id]:
    try:
        ids = list(map(operator.itemgetter(field), records))
    except KeyError:
        entry = next(number for number, record in enumerate(records, 1) if field not in record)
        raise InputError(f"entry {entry} of '{key}' lacks the required field '{field}'.") from None
    if set(map(type, ids)) - {int, str}:
        for entry, value in enumerate(ids):
            if type(value) is float and value.is_integer():  # JSON Schema counts 2.0 as an integer
                ids[entry] = int(value)
            elif type(value) not in (int, str):
                raise InputError(
                    f"entry {entry + 1} of '{key}' has the {field} {shown(json.dumps(value))}, "
                    "and HIF allows a string or an integer."
                )
    return ids


def _index(declared: list[Id], used: list[Id], key: str, notes: list[str]) -> tuple[dict[Id, int], Array]:
    """A number for each id, by first appearance, and the numbers of the used ones."""
    distinct = dict(zip(dict.fromkeys(declared), itertools.count()))
    index = collections.defaultdict(itertools.count(len(distinct)).__next__, distinct)
    if repeats := len(declared) - len(index):
        notes.append(f"repeated entries of '{key}', which count once: {repeats}.")
    return index, np.fromiter(map(index.__getitem__, used), np.int32, len(used))


def _labels(index: dict[Id, int], notes: list[str]) -> Sequence[str]:
    labels = list(map(str, index))
    try:
        "".join(labels).encode()
    except UnicodeEncodeError:
        raise InputError("an id holds half of a surrogate pair, which is no character.") from None
    if len(set(labels)) == len(labels):
        return labels
    notes.append('some ids differ only in type, as 1 and "1" do, so strings are labelled with their quotes.')
    return [json.dumps(each, ensure_ascii=False) for each in index]
