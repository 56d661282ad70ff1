"""An incidence table: one vertex of one hyperedge a line. The vertex is first, unless a header says not."""

import re
from dataclasses import replace

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import numbered, shown

from ..assembly import from_sizes, grouped, note_lookalikes
from ..limits import Budget, Limits
from ..source import Doubt, Source
from ..text import count_words
from . import cells
from .grid import DECIMAL, FLOAT, MISSING, WORD, Grid
from .headings import EDGE, OTHER, VERTEX, Header, split_off
from .layout import Layout, lay_out

_COMMENTED = re.compile(r"(?m)^[#%][ \t]*(\w+)[ \t,;]+(\w+)[ \t]*$")  # as numpy.savetxt heads a file


def recognises(source: Source) -> bool:
    """By a header with one column of hyperedges and one of vertices."""
    head = source.text if len(source.text) < 4096 else source.text[:4096].rpartition("\n")[0]
    try:
        layout = lay_out(head, False, [])
        header, grid = _split(layout.grid(Limits()), layout, [])
    except InputError:
        return False
    return header is not None and is_table_of_links(grid, header)


def has_roles(header: Header) -> bool:
    serial = any(word[-1:].isdigit() and not OTHER.fullmatch(word) for word in header.values())
    return len(_named(header, VERTEX)) == len(_named(header, EDGE)) == 1 and not serial


def is_table_of_links(grid: Grid, header: Header) -> bool:
    if not has_roles(header) or grid.columns.max(initial=0) > max(header):
        return False
    return not cells.holds_lists(grid.where(grid.columns == _named(header, VERTEX)[0]))


def budget(source: Source) -> Budget:
    return Budget(source.limits.links, "#%", separators="")


def parse(source: Source) -> Hypergraph:
    layout = lay_out(source.text, False, source.notes)
    most = source.limits.links + 1000
    if count_words(layout.text, "", most) > most:  # the lines
        raise source.limits.too_many_links()
    header, grid = _split(layout.grid(source.limits, cells_per_link=8), layout, source.notes)
    if not header and (found := _COMMENTED.search(source.text, 0, 4096)):
        commented = dict(enumerate(found.groups()))
        header = commented if _named(commented, VERTEX) and _named(commented, EDGE) else header
    return from_grid(grid, header or {}, source)


def from_grid(grid: Grid, header: Header, source: Source) -> Hypergraph:
    notes = source.notes
    if not len(grid):
        raise InputError("the table holds no hyperedges.")
    vertex, edge = _roles(grid, header, notes)
    sides = []
    for column, what in ((vertex, "vertex"), (edge, "hyperedge")):
        side = grid.where(grid.columns == column)
        if side.kinds.max(initial=0) == MISSING:
            side = side.where(side.kinds[side.values] != MISSING)
        if len(side) < len(grid):
            raise InputError(f"{grid.unit} {np.setdiff1d(grid.lines, side.lines)[0]} lacks its {what}.")
        odd = side.kinds[side.values] > FLOAT
        place = side.place(side.values[odd.argmax()])
        if side.kinds.max() == DECIMAL:
            raise InputError(f"{place} is no whole number, and may be a weight.")
        if 0 < odd.mean() <= 0.25:
            notes.append(f"{place} is read as a name, though most of its column is whole numbers.")
        sides.append(cells.with_whole_numbers(side))
    members, owners = sides
    if not source.chosen and len(owners.labels) == len(grid) > 1:
        raise InputError(
            f"no {shown(header[edge])} occurs twice, so each hyperedge would have one vertex. If so, use "
            "--format incidence. If a row is a hyperedge's name and then its vertices, use --format indexed."
        )
    note_lookalikes(members.labels, notes)
    note_lookalikes(owners.labels, notes, "hyperedges")
    order, places = numbered(owners.values.tolist())
    names = [owners.labels[i] for i in order]
    lines = grid.lines[np.unique(places, return_index=True)[1]] if grid.unit == "line" else None
    graph = from_sizes(
        members.labels, *grouped(places, members.values, len(order)), source, names, lines=lines
    )
    return replace(graph, format="incidence")


def _split(grid: Grid, layout: Layout, notes: list[str]) -> tuple[Header | None, Grid]:
    """Each column is of one kind, so a word above a column of numbers is a heading."""
    top = grid.top(1000)
    census = top.below(1).census if len(top) > 1 else ()
    numeric = {c for c, kinds in enumerate(census) if kinds[:MISSING].any() and not kinds[WORD]}
    heads = len(top) > 1 and (top.kinds[top.row(0)] == WORD).all()
    # Two plain words that never recur would be a hyperedge of one vertex, which is in no other.
    is_apart = heads and len(grid) > 2 and not re.search("[0-9]", "".join(top.words(0).values()))
    heads = heads and (bool(numeric & top.words(0).keys()) or (is_apart and not grid.recurs(0).any()))
    header, body = split_off(grid, layout, notes, heads)
    if header is None and len(grid) > 2 and layout.separator and list(grid.words(0).values()) == ["0", "1"]:
        notes.append(Doubt(f"{grid.at(0)} was read as a link. If it numbers the columns, put # before it."))
    if header and {word.lower() for word in header.values() if word} in ({"e", "v"}, {"e", "n"}):
        header = {column: word and ("edge" if word in "eE" else "vertex") for column, word in header.items()}
    return header, body


def _named(header: Header, role: re.Pattern[str]) -> list[int]:
    return [column for column, word in sorted(header.items()) if role.fullmatch(word)]


def _roles(grid: Grid, header: Header, notes: list[str]) -> tuple[int, int]:
    """The columns of the vertices and of the hyperedges."""
    used = np.flatnonzero(grid.census.any(axis=1)).tolist()
    free = [c for c in used if header.get(c) != "" and not OTHER.fullmatch(header.get(c, "?"))]
    vertices, edges = _named(header, VERTEX)[:1], _named(header, EDGE)[:1]
    if not (vertices and edges):
        free = used if len(used) == 2 else free
        if len(free) != 2:
            raise InputError(f"of the {len(used)} columns, head one 'vertex' and one 'edge'.")
        if not set(vertices + edges) <= set(free):
            raise InputError(f"the column {shown(header[(vertices + edges)[0]])} is empty.")
        first, second = free
        vertices, edges = ([second], [first]) if second in vertices or first in edges else ([first], [second])
    for column in sorted({*used} - {*vertices, *edges}):
        name = header.get(column, "")
        note = f"the column {shown(name)} was ignored." if name else f"column {column + 1} was ignored."
        notes.append(Doubt(note) if re.search("(?i)sign|negat|polar", name) else note)
    return vertices[0], edges[0]
