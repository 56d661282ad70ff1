"""One hyperedge a line, of numbers or names: the format that is left when no other recognises a text."""

import json
import re
from dataclasses import replace

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import in_label_order, shown

from .. import foreign, patoh
from ..assembly import assemble, isolated, spelled
from ..integers import joined
from ..limits import Budget, Limits
from ..source import Source
from ..tables import as_text, from_text
from ..text import line_at
from . import cells, columns, doubts
from .grid import Grid
from .headings import Header, split_off
from .layout import Layout, lay_out

# Two comments have a meaning. The first turns off all guessing about titles and stray words.
_LITERAL = "# labels: names"
_ISOLATED = "# isolated: "
_ISOLATED_LINE = re.compile(rf"^{_ISOLATED}(\[.*\])", re.MULTILINE)


def recognises(source: Source) -> bool:
    """Whether the text says that it is such a list."""
    return _LITERAL in source.text[:4096] or source.text.startswith(_ISOLATED)


def budget(source: Source) -> Budget:
    layout, limits = lay_out(source.text, _is_literal(source), []), source.limits
    if any(re.search(f"[{layout.separators}]", name) for name in layout.text.split('"')[1::2]):
        return Budget(4 * limits.links, "#%/", layout.separators)  # a separator inside quotes splits a name
    grid = layout.grid(Limits())
    kept = grid if _is_literal(source) else _vertex_cells(grid, layout, source.chosen, False, [])[1]
    # A heading adds a few labels that are no vertices, and an ignored column adds any number.
    others = len(grid.values) - len(kept.values)
    return Budget(limits.links, "#%/", layout.separators, limits.vertices + others if others < 100 else None)


def parse(source: Source) -> Hypergraph:
    text, chosen, notes = source.text, source.chosen, source.notes
    literal, alone = _is_literal(source), _isolated_labels(text)
    unsure = not (chosen or literal or alone is not None)
    if unsure:
        foreign.refuse_text(source)
    if chosen == "indexed":
        text = doubts.NAMED_LINE.sub(r'"\1"' + _separator_after_colon(text), text)
    layout = lay_out(text, literal, notes)
    if unsure:
        doubts.refuse_wording(layout)
    grid, header = layout.grid(source.limits), None
    if literal:
        grid = grid.renamed(list(map(from_text, grid.labels)))
    else:
        header, grid = _vertex_cells(grid, layout, chosen, unsure, notes)
        cells.review(grid, layout.separator, notes)
    if not len(grid) and alone is None:
        raise InputError("the file holds no hyperedges.")
    graph = from_grid(grid.renamed([*grid.labels, *alone]) if alone else grid, source.limits, notes)
    return replace(graph, format="list" if header is None else "table")


def from_grid(grid: Grid, limits: Limits, notes: list[str]) -> Hypergraph:
    limits.check_vertices(len(grid.labels))
    names, members = in_label_order(grid.labels, grid.values)
    return assemble(Hypergraph(len(grid.labels), grid.offsets, members, names), limits, notes)


def render(graph: Hypergraph, separator: str) -> str:
    words, head = graph.labels, ""
    if graph.names and not all(re.fullmatch(r"0|[1-9][0-9]{0,17}", name) for name in words):
        words, head = tuple(map(_quoted, words)), _LITERAL + "\n"
    if (alone := isolated(graph)).size or not graph.M:
        # The escapes keep a spreadsheet from starting a cell inside a label.
        listed = [json.dumps(graph.label(v)).replace(",", r"\u002c").replace(";", r"\u003b") for v in alone]
        head += f"{_ISOLATED}[{', '.join(listed)}]\n"
    body = joined(spelled(graph, words), separator)
    return (head or ("" if _reads_back(graph, body, separator) else _LITERAL + "\n")) + body


def _vertex_cells(
    grid: Grid, layout: Layout, chosen: str | None, unsure: bool, notes: list[str]
) -> tuple[Header | None, Grid]:
    """The header, and the grid without all that is no vertex."""
    header = None
    if layout.pairs:
        chosen, unsure = "list", False
    if unsure:
        doubts.refuse_matrix(grid)
    if chosen != "list":
        header, grid = split_off(grid, layout, notes, forced=chosen == "table", numbered=unsure)
    if chosen == "indexed":
        grid = grid.where(grid.columns > 0)
        header = header and {column: word for column, word in header.items() if column}
    if header:
        grid = columns.under_header(grid, header, notes, forced=chosen is not None)
    else:
        grid = columns.without_weights(grid, layout.separator, notes)
    grid = cells.with_whole_numbers(cells.without_missing(cells.with_lists_opened(grid), notes))
    if unsure:
        if header is not None:
            doubts.refuse_matrix(grid)
        doubts.review(grid, header or {}, layout.separator, notes)
    return header, grid


def _reads_back(graph: Hypergraph, text: str, separator: str) -> bool:
    """Whether a list of numbers would be taken for one, and whole."""
    grid = Grid.of(list(graph.labels), graph.members, graph.sizes, np.arange(graph.M))
    layout = Layout(text, separator.strip(" ") or None, [text[:100]], False)
    try:
        return _vertex_cells(grid, layout, None, True, [])[0] is None and not patoh.recognises(Source(text))
    except InputError:
        return False


def _is_literal(source: Source) -> bool:
    return source.chosen == "names" or _LITERAL in source.text[:4096]


def _separator_after_colon(text: str) -> str:
    return next((mark for mark in ",;" if mark in text[:4096]), " ")


def _quoted(label: str) -> str:
    if not label or label != label.strip() or re.search(r"[\x00-\x1f\ufeff]", label):
        raise InputError(
            f"The label {shown(label)} does not fit on a line of text. Write HIF (.json) instead."
        )
    label = as_text(label)
    return (
        label if re.fullmatch(r"[\w.-]+", label) and label != "cnf" else '"' + label.replace('"', '""') + '"'
    )


def _isolated_labels(text: str) -> list[str] | None:
    match = _ISOLATED_LINE.search(text) if _ISOLATED in text else None
    if match is None:
        return None
    try:
        labels: list[str] = json.loads(match[1])
        "".join(labels).encode()
    except (ValueError, TypeError, RecursionError):
        raise InputError(
            f"line {line_at(text, match.start())} must list the labels as JSON strings."
        ) from None
    return labels
