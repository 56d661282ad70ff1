"""The Hypergraph Interchange Format: JSON with a list of incidences, and optional nodes and edges."""

import json
import operator
from typing import Any

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import INTEGER, numbered, shown, spelled_out
from bicolor.numerics.jit import Array

from .assembly import from_sizes, grouped, note_lookalikes, spelled
from .limits import Budget
from .source import Source
from .text import load_json

_TOP_LEVEL = {"network-type", "metadata", "incidences", "nodes", "edges"}
_FIELDS = {
    "incidences": {"edge", "node", "weight", "direction", "attrs"},
    "nodes": {"node", "weight", "attrs"},
    "edges": {"edge", "weight", "attrs"},
}
_OPTIONAL = {
    "weight": ("a number", lambda value: type(value) in (int, float)),
    "direction": ("'head' or 'tail'", lambda value: value in ("head", "tail")),
    "attrs": ("an object", lambda value: type(value) is dict),
}
_KINDS = {
    "undirected": None,
    "directed": "the hypergraph is directed; a hyperedge is taken as its head and its tail together.",
    "asc": "this is a simplicial complex; only the faces that are listed are hyperedges.",
}


def recognises(source: Source) -> bool:
    return source.text[:1000].lstrip().startswith("{") and '"incidences"' in source.text


def budget(source: Source) -> Budget:
    """Three values of an incidence make two cells."""
    return Budget(source.limits.json_values * 2 // 3, separators=",{[]}")


def parse(source: Source) -> Hypergraph:
    document, limits, notes = load_json(source.text, source.limits), source.limits, source.notes
    if not isinstance(document, dict) or "incidences" not in document:
        raise InputError("this is not HIF, which is a JSON object with a list named 'incidences'.")
    _review_top_level(document, notes)
    incidences, nodes, edges = (_records(document, key, notes) for key in _FIELDS)
    limits.check_links(len(incidences))
    link_nodes, link_edges = _ids(incidences, "incidences", "node"), _ids(incidences, "incidences", "edge")
    labels, members = _index(_ids(nodes, "nodes", "node"), link_nodes, "nodes", notes)
    edge_names, owners = _index(_ids(edges, "edges", "edge"), link_edges, "edges", notes)
    note_lookalikes(labels, notes)
    return from_sizes(labels, *grouped(owners, members, len(edge_names)), source, edge_names)


def render(graph: Hypergraph) -> str:
    nodes = list(map(_as_json, graph.labels))
    edges = list(map(_as_json, graph.edge_names or map(str, range(1, graph.M + 1))))
    rows = zip(edges, spelled(graph, nodes), strict=True)
    links = ",\n".join(f'{{"edge": {edge}, "node": {node}}}' for edge, members in rows for node in members)
    listed = ",\n".join(f'{{"node": {node}}}' for node in nodes)
    return f'{{"network-type": "undirected",\n"nodes": [\n{listed}\n],\n"incidences": [\n{links}\n]}}\n'


def _as_json(label: str) -> str:
    is_number = INTEGER.fullmatch(label) and str(int(label)) == label
    return label if is_number else json.dumps(label)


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
    for field in sorted(fields & _FIELDS[key] & _OPTIONAL.keys()):
        wanted, is_valid = _OPTIONAL[field]
        if bad := [each[field] for each in records if field in each and not is_valid(each[field])]:
            notes.append(f"HIF wants '{field}' in '{key}' to be {wanted}, not {shown(bad[0])}.")
        elif field != "attrs":
            notes.append(f"the {field}s of the {key} are ignored.")
    return records


def _ids(records: list[dict[str, Any]], key: str, field: str) -> list[Any]:
    try:
        ids = list(map(operator.itemgetter(field), records))
    except KeyError:
        entry = next(number for number, record in enumerate(records, 1) if field not in record)
        raise InputError(f"entry {entry} of '{key}' lacks the required field '{field}'.") from None
    for entry, value in enumerate(ids if set(map(type, ids)) - {int, str} else ()):
        if type(value) is float and value.is_integer():  # JSON Schema counts 2.0 as an integer
            ids[entry] = int(value)
        elif type(value) not in (int, str):
            found = f"entry {entry + 1} of '{key}' has the {field} {shown(json.dumps(value))}"
            raise InputError(f"{found}, and HIF allows a string or an integer.")
    return ids


def _index(declared: list[Any], used: list[Any], key: str, notes: list[str]) -> tuple[list[str], Array]:
    """A label for each id, by first appearance, and the places of the used ones."""
    if repeats := len(declared) - len(set(declared)):
        notes.append(f"repeated entries of '{key}', which count once: {repeats}.")
    ids, places = numbered(used, declared)
    labels = spelled_out(ids)
    if labels != list(map(str, ids)):
        notes.append('some ids differ only in type, as 1 and "1" do, so strings keep their quotes.')
    return labels, places
