"""One hyperedge a line, of numbers or names: the format that is left when no other recognises a text."""

import itertools
import json
import re
from dataclasses import replace

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import shown

from .. import counted, foreign
from ..assembly import from_sizes, isolated, spelled
from ..limits import Budget, Limits
from ..literals import from_literals, variable_of
from ..source import Doubt, Source
from ..tables import as_text, from_text
from ..text import line_at, lines
from . import cells, columns, doubts
from .grid import Grid
from .headings import Header, split_off
from .layout import SAMPLE, Layout, lay_out

# Two comments have a meaning. The first turns off all guessing about titles and stray words.
_LITERAL = "# labels: names"
_ISOLATED = "# isolated: "
_ISOLATED_LINE = re.compile(rf"^{_ISOLATED}(\[.*\])", re.MULTILINE)
_NAMED_LINE = re.compile(r"^([^:,;\t\n]{1,200}):[ \t]+(?=\S)", re.MULTILINE)  # "Finance: Ann Bob"
_CLAUSE = re.compile(r"(?im)^[ \t]*(?:n|nae)(?:[ \t]*\((.*)\)[ \t,;.]*|[ \t,;:]+(.*))$")  # "NAE(x, ~y)"
_SURELY_A_CLAUSE = re.compile(r"(?i)nae[ \t,;:(].*|n(?:[ \t]+-?[0-9]+)+")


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
    kept = grid if _is_literal(source) else _vertex_cells(grid, layout, source.chosen, [], False)[1]
    # A heading adds a few labels that are no vertices, and an ignored column adds any number.
    others = len(grid.values) - len(kept.values)
    return Budget(limits.links, "#%/", layout.separators, limits.vertices + others if others < 100 else None)


def parse(source: Source) -> Hypergraph:
    text, chosen, notes = source.text, source.chosen, source.notes
    literal, alone = _is_literal(source), _isolated_labels(text)
    if not literal and _marks_clauses(source):
        notes.append("the word that opens each line was taken to mark a not-all-equal clause.")
        text, chosen = _CLAUSE.sub(r"\1\2", text), "nae"
    if chosen == "indexed":
        text = _NAMED_LINE.sub(r'"\1"' + next((mark for mark in ",;" if mark in text[:4096]), " "), text)
    if not (chosen or literal or alone is not None):
        foreign.refuse_text(source)
    layout = lay_out(text, literal, notes)
    grid, header = layout.grid(source.limits), None
    if literal:
        grid = grid.renamed(list(map(from_text, grid.labels)))
    else:
        header, grid = _vertex_cells(grid, layout, chosen, notes, alone is None)
    if not len(grid) and alone is None:
        raise InputError(f"the file holds {'a header, but ' * (header is not None)}no hyperedges.")
    if chosen == "nae":
        return from_literals(grid.labels, grid.sizes, grid.values, source, grid.lines)
    grid = grid.renamed([*grid.labels, *alone]) if alone else grid
    graph = from_sizes(grid.labels, grid.sizes, grid.values, source, lines=grid.lines)
    return replace(graph, format="list" if header is None else "table")


def render(separator: str, graph: Hypergraph) -> str:
    words, head = graph.labels, ""
    if graph.names and not all(re.fullmatch(r"0|[1-9][0-9]{0,17}", name) for name in words):
        words, head = tuple(map(_quoted, words)), _LITERAL + "\n"
    if (alone := isolated(graph)).size or not graph.M:
        # The escapes keep a spreadsheet from starting a cell inside a label.
        listed = [json.dumps(graph.label(v)).replace(",", r"\u002c").replace(";", r"\u003b") for v in alone]
        head += f"{_ISOLATED}[{', '.join(listed)}]\n"
    body = "".join([separator.join(row) + "\n" for row in spelled(graph, words)])
    return (
        head or ("" if _reads_back(graph, body, separator.strip(" ") or None) else _LITERAL + "\n")
    ) + body


def _vertex_cells(
    grid: Grid, layout: Layout, chosen: str | None, notes: list[str], may_doubt: bool = True
) -> tuple[Header | None, Grid]:
    """The header, and the grid without all that is no vertex. This applies the rules in their order."""
    header, count, separator = None, len(grid.values), layout.separator
    chosen = "list" if layout.pairs else chosen
    if unsure := may_doubt and not chosen:
        if len(layout.sample) > 1 and all(map(_NAMED_LINE.match, layout.sample)):
            raise InputError("each line starts with a name and a colon, which takes --format indexed.")
        doubts.refuse_matrix(grid)
    if chosen != "list":
        header, grid = split_off(grid, layout, notes, chosen == "table")
    if chosen == "indexed":
        grid = grid.where(grid.columns > 0)
        header = header and {column: word for column, word in header.items() if column}
    if header:
        grid = columns.under_header(grid, header, notes, forced=not unsure)
    elif chosen != "nae":
        grid = columns.without_weights(grid, separator, notes)
    grid = cells.without_missing(cells.with_lists_opened(grid), notes)
    if unsure and len(grid):
        doubts.refuse_matrix(grid)
        doubts.refuse_literals(grid)
    grid = cells.with_whole_numbers(grid)
    # As 'names' takes every cell, it would misread a file of which some were left out.
    advice = " If it is a vertex's name, use --format names." * (
        len(grid.values) == count and chosen != "nae"
    )
    bare = grid.renamed([variable_of(word) or word for word in grid.labels]) if chosen == "nae" else grid
    cells.review(bare, separator, notes, advice)
    if chosen == "nae" and not header:
        notes += map(Doubt, doubts.about_counts(grid, separator, signed=True))
    elif unsure and len(grid):
        notes += map(Doubt, () if header else doubts.about_rows(grid, separator))
        is_vouched = len(columns.of_vertices(header or {})) > 1
        notes += map(Doubt, () if is_vouched else doubts.about_columns(grid, separator))
    return header, grid


def _reads_back(graph: Hypergraph, text: str, separator: str | None) -> bool:
    """Whether a list of numbers would be taken for one, with no doubt about any row."""
    grid = Grid.of(list(graph.labels), graph.members, graph.sizes)
    try:
        return not any(doubts.about_rows(grid, separator)) and not counted.is_patoh(Source(text))
    except InputError:
        return False


def _marks_clauses(source: Source) -> bool:
    """Whether every line opens with 'nae', or with 'n' where numbers follow or clauses are expected."""
    rule = {None: _SURELY_A_CLAUSE, "nae": _CLAUSE}.get(source.chosen)
    sample = [line for _, line in itertools.islice(lines(source.text), SAMPLE) if line[0] not in "#%/"]
    return bool(rule and sample and all(map(rule.fullmatch, sample)))


def _is_literal(source: Source) -> bool:
    return source.chosen == "names" or _LITERAL in source.text[:4096]


def _quoted(label: str) -> str:
    if not label or label != label.strip() or re.search(r"[\x00-\x1f\ufeff]", label):
        raise InputError(f"The label {shown(label)} does not fit on a line. Write HIF (.json) instead.")
    is_plain = re.fullmatch(r"[\w.-]+", label := as_text(label)) and label != "cnf"
    return label if is_plain else '"' + label.replace('"', '""') + '"'


def _isolated_labels(text: str) -> list[str] | None:
    match = _ISOLATED_LINE.search(text) if _ISOLATED in text else None
    if match is None:
        return None
    try:
        labels: list[str] = json.loads(match[1])
        "".join(labels).encode()
    except (ValueError, TypeError, RecursionError):
        raise InputError(f"line {line_at(text, match.start())} must list labels as JSON strings.") from None
    return labels
