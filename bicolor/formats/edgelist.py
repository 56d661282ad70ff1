"""One hyperedge a line, of numbers or names. ``layout`` works out how such a file is laid out."""

import collections
import itertools
import json
import re
import unicodedata

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array

from . import layout
from .assembly import INTEGER, assemble, in_label_order, isolated, spelled
from .integers import Rows, joined
from .limits import Limits
from .tables import as_text, from_text
from .text import blocks, count_words, line_at, shown

# Two comments have a meaning. The first turns off all guessing about titles and stray words.
_LITERAL = "# labels: names"
_ISOLATED = "# isolated: "
_ISOLATED_LINE = re.compile(rf"^{_ISOLATED}(\[.*\])", re.MULTILINE)
_LINE_END, _EMPTY = -1, -2
_ZERO_DECIMALS = re.compile(r"([0-9]+)\.0+")
_SUSPECTS = (
    (re.compile(r"[0-9]+(?:[\s,;]+[0-9]+)+"), "holds several numbers: the file mixes separators"),
    (re.compile(r"-[0-9]+"), "is negative, and vertices are numbered from 0 or 1"),
    (re.compile(r"[-+]?(?:\d*\.)?\d+(?:[eE][-+]\d+)?"), "is no plain whole number, and may be a weight"),
)
_ADVICE = f"If it is a vertex's name, put the line '{_LITERAL}' at the top."


def parse(text: str, limits: Limits, notes: list[str]) -> Hypergraph:
    literal, alone = _LITERAL in text[:4096], _isolated_labels(text)
    text, separator = layout.prepare(text, literal)
    # Slack for a title, and for separators inside quotes. The exact count follows.
    most = 1000 + limits.links * (4 if '"' in text else 1)
    if count_words(text, separator or " \t,;", most) > most:
        raise limits.too_many_links()
    labels, rows = _split(text, separator)
    if not literal:
        labels, rows = _without_rows(labels, rows, layout.heading_rows(labels, rows, separator, notes))
        labels, rows = _checked_labels(labels, rows, separator, notes)
    if not rows.lines.size and alone is None:
        raise InputError("the file holds no hyperedges.")
    if literal or alone:
        labels, rows = _merged([*(map(from_text, labels) if literal else labels), *(alone or ())], rows)
    limits.check_vertices(len(labels))
    names, members = in_label_order(labels, rows.values)
    graph = Hypergraph(len(labels), rows.offsets, members, names)
    if _resembles_hmetis(graph):
        notes.append(
            f"line {rows.lines[0]} was read as a hyperedge, though it would fit as an hMETIS header. "
            "If it is one, give the file the extension .hgr."
        )
    return assemble(graph, limits, notes)


def render(graph: Hypergraph, extension: str) -> str:
    separator = {".csv": ",", ".tsv": "\t"}.get(extension, " ")
    words, head = graph.labels, ""
    if graph.names and not all(re.fullmatch(r"0|[1-9][0-9]{0,17}", name) for name in words):
        words, head = tuple(map(_quoted, words)), _LITERAL + "\n"
    if (alone := isolated(graph)).size or not graph.M:
        # The escapes keep a spreadsheet from starting a cell inside a label.
        listed = [json.dumps(graph.label(v)).replace(",", r"\u002c").replace(";", r"\u003b") for v in alone]
        head += f"{_ISOLATED}[{', '.join(listed)}]\n"
    return head + joined(spelled(graph, words), separator)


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


def _split(text: str, separator: str | None) -> tuple[list[str], Rows]:
    """The distinct labels by first appearance, and rows of indices into them."""
    index = _Labels()
    nothing: Array = np.empty(0, np.int32)
    values, sizes, numbers = [nothing], [nothing], [nothing]
    for first, block in blocks(text):
        cells = layout.cells(block, separator, first)
        found = np.fromiter(map(index.__getitem__, cells), np.int32, len(cells))
        counts = np.bincount(np.cumsum(found == _LINE_END)[found >= 0])
        values.append(found[found >= 0])
        sizes.append(counts[counts > 0])
        numbers.append(first + np.flatnonzero(counts))
    offsets = np.append(0, np.cumsum(np.concatenate(sizes)))
    return index.labels, Rows(np.concatenate(values), offsets, np.concatenate(numbers))


class _Labels(dict[str, int]):
    """From a cell as it is written to its label's index. Each distinct cell is trimmed only once."""

    def __init__(self) -> None:
        super().__init__({layout.LINE_END: _LINE_END, "": _EMPTY})
        self.labels: list[str] = []

    def __missing__(self, cell: str) -> int:
        if (label := cell.strip()) != cell:
            self[cell] = self[label]
        else:
            self[cell] = len(self.labels)
            self.labels.append(label)
        return self[cell]


def _without_rows(labels: list[str], rows: Rows, count: int) -> tuple[list[str], Rows]:
    if not count:
        return labels, rows
    used, values = np.unique(rows.values[rows.offsets[count] :], return_inverse=True)
    return [labels[i] for i in used], Rows(
        values, rows.offsets[count:] - rows.offsets[count], rows.lines[count:]
    )


def _checked_labels(
    labels: list[str], rows: Rows, separator: str | None, notes: list[str]
) -> tuple[list[str], Rows]:
    """Refuse what is more likely a slip than a name."""

    def place(label: int) -> str:
        return f"line {rows.line_of(int((rows.values == label).argmax()))}: {shown(labels[label])}"

    odd = [i for i, label in enumerate(labels) if not (label.isdigit() and label.isascii())]
    if odd and all(_ZERO_DECIMALS.fullmatch(labels[i]) for i in odd):  # a ragged table, saved as floats
        labels, rows = _merged([label.partition(".")[0] for label in labels], rows)
        odd = []
    if not odd:
        _check_spellings(labels, rows)
        return labels, rows
    for i in odd:
        if separator is None and re.search("[,;]", labels[i]) and not re.search(r"\s", labels[i]):
            raise InputError(f"{place(i)} holds a separator, but other lines use spaces. {_ADVICE}")
    share = np.isin(rows.values, odd).mean()
    if share < 1 or not any(re.search(r"[^\W\d_eE]", labels[i]) for i in odd):
        for i, (pattern, cause) in itertools.product(odd, _SUSPECTS):
            if pattern.fullmatch(labels[i]):
                raise InputError(f"{place(i)} {cause}. {_ADVICE}")
    if share <= 0.25:
        raise InputError(f"{place(odd[0])} is not a number, and most other labels are. {_ADVICE}")
    _note_lookalikes(labels, odd, notes)
    if share < 1:
        notes.append(f"{place(odd[0])} is not a number, though other labels are. All are read as names.")
    return labels, rows


def _merged(labels: list[str], rows: Rows) -> tuple[list[str], Rows]:
    """With equal labels made one."""
    index: dict[str, int] = collections.defaultdict(itertools.count().__next__)
    places = np.array([index[label] for label in labels], np.int32)
    return list(index), rows._replace(values=places[rows.values])


def _note_lookalikes(labels: list[str], odd: list[int], notes: list[str]) -> None:
    seen: dict[str, str] = {}
    for label in map(labels.__getitem__, odd):
        plain = " ".join(unicodedata.normalize("NFKC", label).casefold().rstrip(".").split())
        if (other := seen.setdefault(plain, label)) != label:
            notes.append(f"{shown(other)} and {shown(label)} look alike, but are different vertices.")
            return


def _check_spellings(labels: list[str], rows: Rows) -> None:
    if not any(label[0] == "0" and len(label) > 1 for label in labels):
        return
    seen: dict[str, str] = {}
    for i, label in enumerate(labels):
        if (other := seen.setdefault(label.lstrip("0"), label)) != label:
            line = rows.line_of(int((rows.values == i).argmax()))
            raise InputError(
                f"line {line}: {shown(label)} and {shown(other)} may be one vertex or two. {_ADVICE}"
            )


def _resembles_hmetis(graph: Hypergraph) -> bool:
    first = [graph.label(vertex) for vertex in graph.members[: graph.offsets[min(1, graph.M)]][:4]]
    if len(first) not in (2, 3) or not all(map(INTEGER.fullmatch, first)):
        return False
    M, N, form, *_ = *map(int, first), 0
    return form in (0, 1, 10, 11) and M > 0 and M + N * (form >= 10) + 1 == graph.M and graph.N <= N + M + 2
