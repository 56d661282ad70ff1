"""One hyperedge a line, of numbers or names: the format that is left when no other recognises a text."""

import json
import re
from dataclasses import replace

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import shown

from .. import counted, foreign
from ..assembly import from_sizes, isolated, spelled
from ..integers import joined
from ..limits import Budget, Limits
from ..literals import from_literals
from ..source import HEAD, Doubt, Source
from ..tables import as_text, from_text
from ..text import line_at, lines
from . import cells, columns, doubts
from .grid import Grid
from .headings import Header, split_off
from .layout import Layout, lay_out

# Two comments have a meaning. The first turns off all guessing about titles and stray words.
_LITERAL = "# labels: names"
_ISOLATED = "# isolated: "
_ISOLATED_LINE = re.compile(rf"^{_ISOLATED}(\[.*\])", re.MULTILINE)
_NAMED_LINE = re.compile(r"^([^:,;\t\n]{1,200}):[ \t]+(?=\S)", re.MULTILINE)  # "Finance: Ann Bob"
_CLAUSE = re.compile(
    r"(?im)^[ \t]*(n|nae)(?:[ \t]*\((.*)\)[ \t,;.]*|[ \t,;:]+(.*))$"
)  # "nae x ~y", "NAE(x, ~y)"


def recognises(source: Source) -> bool:
    """Whether the text says that it is such a list."""
    return _LITERAL in source.text[:4096] or source.text.startswith(_ISOLATED)


def budget(source: Source) -> Budget:
    layout, limits = lay_out(source.text, _is_literal(source), []), source.limits
    if any(re.search(f"[{layout.separators}]", name) for name in layout.text.split('"')[1::2]):
        return Budget(4 * limits.links, "#%/", layout.separators)  # a separator inside quotes splits a name
    if source.chosen == "nae" or _marks_clauses(source):
        return Budget(2 * limits.links, "#%/", layout.separators)  # with the marks and the closing zeros
    grid = layout.grid(Limits())
    kept = grid if _is_literal(source) else _vertex_cells(grid, layout, source.chosen or "auto", [])[1]
    # A heading adds a few labels that are no vertices, and an ignored column adds any number.
    others = len(grid.values) - len(kept.values)
    return Budget(limits.links, "#%/", layout.separators, limits.vertices + others if others < 100 else None)


def parse(source: Source) -> Hypergraph:
    text, chosen, notes = source.text, source.chosen, source.notes
    literal, alone = _is_literal(source), _isolated_labels(text)
    if not literal and _marks_clauses(source):
        notes.append("the word that opens each line was taken to mark a not-all-equal clause.")
        text, chosen = _CLAUSE.sub(r"\2\3", text), "nae"
    if chosen == "indexed":
        separator = next((mark for mark in ",;" if mark in text[:4096]), " ")
        text = _NAMED_LINE.sub(r'"\1"' + separator, text)
    if not (chosen or literal or alone is not None):
        foreign.refuse_text(source)
    layout = lay_out(text, literal, notes)
    grid, header = layout.grid(source.limits), None
    if literal:
        grid = grid.renamed(list(map(from_text, grid.labels)))
    else:
        header, grid = _vertex_cells(grid, layout, chosen or (None if alone is None else "auto"), notes)
    if not len(grid) and alone is None:
        raise InputError(f"the file holds {'a header, but ' * (header is not None)}no hyperedges.")
    if chosen == "nae":
        graph = from_literals(grid.labels, grid.sizes, grid.values, source.limits, notes, grid.lines)
        return replace(graph, format="nae")
    graph = from_grid(grid.renamed([*grid.labels, *alone]) if alone else grid, source.limits, notes)
    return replace(graph, format="list" if header is None else "table")


def from_grid(grid: Grid, limits: Limits, notes: list[str]) -> Hypergraph:
    numbers = grid.lines if grid.unit == "line" else None
    return from_sizes(grid.labels, grid.sizes, grid.values, limits, notes, lines=numbers)


def render(separator: str, graph: Hypergraph) -> str:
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
    grid: Grid, layout: Layout, chosen: str | None, notes: list[str]
) -> tuple[Header | None, Grid]:
    """The header, and the grid without all that is no vertex. "auto" finds a header, and doubts nothing."""
    header, count = None, len(grid.values)
    chosen = "list" if layout.pairs else chosen
    if not chosen:
        if len(layout.sample) > 1 and all(map(_NAMED_LINE.match, layout.sample)):
            raise InputError("each line starts with a name and a colon, which takes --format indexed.")
        doubts.refuse_matrix(grid)
    if chosen != "list":
        header, grid = split_off(grid, layout, notes, forced=chosen == "table")
    if chosen == "indexed":
        grid = grid.where(grid.columns > 0)
        header = header and {column: word for column, word in header.items() if column}
    if header:
        grid = columns.under_header(grid, header, notes, forced=chosen is not None)
    else:
        grid = columns.without_weights(grid, layout.separator, notes)
    grid = cells.with_whole_numbers(cells.without_missing(cells.with_lists_opened(grid), notes))
    if not chosen and len(grid):
        if header is not None:
            doubts.refuse_matrix(grid)
        doubts.refuse_literals(grid)
        doubts.refuse_odd_column(grid, bool(header))
    if chosen in (None, "nae") and not header:
        notes += map(Doubt, doubts.about_rows(grid, layout.separator, chosen))
        notes += map(Doubt, () if chosen else doubts.about_columns(grid, layout.separator))
    cells.review(grid, layout.separator, notes, len(grid.values) == count, signed=chosen == "nae")
    return header, grid


def _reads_back(graph: Hypergraph, text: str, separator: str) -> bool:
    """Whether a list of numbers would be taken for one, with no doubt about any row."""
    grid = Grid.of(list(graph.labels), graph.members, graph.sizes, np.arange(graph.M))
    try:
        return not (
            any(doubts.about_rows(grid, separator.strip(" ") or None)) or counted.is_patoh(Source(text))
        )
    except InputError:
        return False


def _marks_clauses(source: Source) -> bool:
    """Whether every line opens with 'nae', or with 'n' where numbers follow or clauses are expected."""
    sample = [line for _, line in lines(source.text[:HEAD])][: -1 if len(source.text) > HEAD else None]
    marks = [_CLAUSE.match(line) for line in sample if not re.match("[#%]|//", line)]
    return (
        source.chosen in (None, "nae")
        and bool(marks)
        and all(
            mark and (source.chosen or len(mark[1]) > 1 or re.fullmatch(r"[-0-9 \t]+", mark[3] or ""))
            for mark in marks
        )
    )


def _is_literal(source: Source) -> bool:
    return source.chosen == "names" or _LITERAL in source.text[:4096]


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
