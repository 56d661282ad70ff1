"""What a cell stands for: a missing value, a whole number however it is written, a name, or a slip."""

import itertools
import re
from decimal import Decimal

import numpy as np

from bicolor.inputs import InputError
from bicolor.labels import numbered, shown

from ..assembly import note_lookalikes
from .grid import DECIMAL, FLOAT, MISSING, NEGATIVE, WHOLE, WORD, Grid

_ADVICE = "If it is a vertex's name, use --format names."
_SEVERAL = re.compile(r"[0-9]+(?:[\s,;]+[0-9]+)+")
_CAUSES = {
    NEGATIVE: "is negative, and vertices are numbered from 0 or 1",
    DECIMAL: "is no plain whole number, and may be a weight",
}
_PUNCTUATION = re.compile(r"\0[!-/:-@\[-`{-~]+(?=\0)")
_LIST = re.compile(r"(?:frozenset\()?[\[({](.*?)[\])}]\)?")
_ITEM = re.compile(r"""'([^']*)'|"([^"]*)"|np\.int[0-9]+\(([0-9]+)\)|([^\s,]+)""")


def without_missing(grid: Grid, notes: list[str]) -> Grid:
    """Without NA and its like. Among names they count as missing only where they pad the ends of rows."""
    if not (grid.kinds == MISSING).any():
        return grid
    kinds = grid.kinds[grid.values]
    missing, first = kinds == MISSING, int((grid.kinds == MISSING).argmax())
    if (kinds == WORD).any():
        is_last = np.zeros(len(kinds), bool)
        is_last[grid.offsets[1:] - 1] = True
        pads = (np.append(missing[1:], True) | is_last)[missing].all() and not missing[
            grid.offsets[:-1]
        ].any()
        if not pads or np.ptp(grid.widths) or grid.widths[0] < 3:
            notes.append(
                f"{grid.place(first)} was read as a name. If it is a missing value, empty its cells."
            )
            return grid
        notes.append(f"{grid.place(first)} was read as a missing value. {_ADVICE}")
    return grid.where(~missing)


def with_whole_numbers(grid: Grid) -> Grid:
    """With 3.0 and 3e+00 spelled 3, where every label is a whole number."""
    if grid.kinds.max(initial=WHOLE) != FLOAT:
        return grid
    pairs = zip(grid.labels, grid.kinds.tolist(), strict=True)
    return grid.renamed([str(int(Decimal(label))) if kind == FLOAT else label for label, kind in pairs])


def holds_lists(grid: Grid) -> bool:
    return len(grid) > 0 and all(map(_LIST.fullmatch, grid.labels))


def with_lists_opened(grid: Grid) -> Grid:
    """Where each row is one cell such as "[1, 2, 3]", as pandas writes a column of lists."""
    if (grid.sizes != 1).any() or not holds_lists(grid):
        return grid
    items = [["".join(item) for item in _ITEM.findall(_LIST.sub(r"\1", label))] for label in grid.labels]
    rows = [items[value] for value in grid.values.tolist()]
    labels, values = numbered(itertools.chain.from_iterable(rows))
    opened = Grid.of(labels, values, np.array(list(map(len, rows))), grid.lines, grid.unit)
    return opened.where(np.array([bool(label) for label in opened.labels], bool)[opened.values])


def review(grid: Grid, separator: str | None, notes: list[str]) -> None:
    """Refuse what is more likely a slip than a name."""
    labels, odd = grid.labels, np.flatnonzero(grid.kinds != WHOLE).tolist()
    if not odd:
        return _check_spellings(grid)
    names = labels if len(odd) == len(labels) else [labels[i] for i in odd]
    text = "\0" + "\0".join(names) + "\0"
    if separator is None and ("," in text or ";" in text):
        for i in odd:
            if re.search("[,;]", labels[i]) and not re.search(r"\s", labels[i]):
                raise InputError(f"{grid.place(i)} holds a separator, but other lines use spaces. {_ADVICE}")
    share = float((grid.kinds != WHOLE)[grid.values].mean())
    if share < 1 or not re.search(r"[^\W\d_eE]", text):
        for i in odd:
            if _SEVERAL.fullmatch(labels[i]):
                raise InputError(
                    f"{grid.place(i)} holds several numbers: the file mixes separators. {_ADVICE}"
                )
            if grid.kinds[i] in (NEGATIVE, DECIMAL):
                raise InputError(f"{grid.place(i)} {_CAUSES[grid.kinds[i]]}. {_ADVICE}")
    if share <= 0.25 or (grid.kinds[grid.values] <= FLOAT).mean() >= 0.75:
        word = next((i for i in odd if grid.kinds[i] != FLOAT), odd[0])
        raise InputError(f"{grid.place(word)} is not a number, and most other labels are. {_ADVICE}")
    _check_marks(grid, text)
    note_lookalikes(names, notes)
    if share < 1:
        notes.append(f"{grid.place(odd[0])} is not a number, though other labels are. All are read as names.")
    return None


def _check_marks(grid: Grid, text: str) -> None:
    """Arrows, bars and halves of brackets belong to some other notation."""
    if mark := _PUNCTUATION.search(text):
        raise InputError(f"{grid.place(grid.labels.index(mark[0][1:]))} is only punctuation. {_ADVICE}")
    for left, right in ("()", "[]", "{}"):
        for i, label in enumerate(grid.labels if left in text or right in text else ()):
            if label.count(left) != label.count(right):
                raise InputError(f"{grid.place(i)} has a bracket without its partner. {_ADVICE}")


def _check_spellings(grid: Grid) -> None:
    if not re.search(" 0[0-9]", " " + " ".join(grid.labels)):
        return
    seen: dict[str, str] = {}
    for i, label in enumerate(grid.labels):
        if (other := seen.setdefault(label.lstrip("0"), label)) != label:
            raise InputError(f"{grid.place(i)} and {shown(other)} may be one vertex or two. {_ADVICE}")
