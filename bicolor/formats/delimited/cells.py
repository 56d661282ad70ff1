"""What a cell stands for: a missing value, a whole number however it is written, a name, or a slip."""

import itertools
import re
from decimal import Decimal

import numpy as np

from bicolor.inputs import InputError
from bicolor.labels import numbered, shown

from ..assembly import note_lookalikes
from ..literals import SIGNS, note_negations, variable_of
from ..source import Doubt
from .grid import DECIMAL, FLOAT, MISSING, NEGATIVE, WHOLE, WORD, Grid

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
            notes.append(Doubt(f"{grid.place(first)} was read as a name. If it is a gap, empty its cells."))
            return grid
        notes.append(Doubt(f"{grid.place(first)} was read as a missing value. If it is a name, rename it."))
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


def review(grid: Grid, separator: str | None, notes: list[str], is_whole: bool, signed: bool) -> None:
    """Refuse what is more likely a slip than a name. Only of a whole grid does ``names`` read no more."""
    if signed:
        grid = grid.renamed([variable_of(label) or label for label in grid.labels])
    advice = " If it is a vertex's name, use --format names." * (is_whole and not signed)
    odd = np.flatnonzero(grid.kinds != WHOLE).tolist()
    if not odd:
        seen: dict[str, str] = {}
        for i, label in enumerate(grid.labels if re.search(" 0[0-9]", " " + " ".join(grid.labels)) else ()):
            if (other := seen.setdefault(label.lstrip("0"), label)) != label:
                raise InputError(f"{grid.place(i)} and {shown(other)} may be one vertex or two.{advice}")
        return
    names = [grid.labels[i] for i in odd]
    text, share = "\0" + "\0".join(names) + "\0", (grid.kinds != WHOLE)[grid.values].mean()
    are_names = share == 1 and re.search(r"[^\W\d_eE]", text)
    for pattern, cause, applies in (
        (r"[^\s\0,;]*+[,;][^\s\0]*+", "holds a separator, but other lines use spaces", separator is None),
        (r"[0-9]++(?:[\s,;]++[0-9]++)++", "holds several numbers: the file mixes separators", not are_names),
        (r"[!-/:-@\[-`{-~]++", "is only punctuation", True),
    ):
        if applies and (found := re.search(rf"\0({pattern})(?=\0)", text)):
            raise InputError(f"{grid.place(grid.labels.index(found[1]))} {cause}.")
    if not are_names and (numbers := np.flatnonzero(np.isin(grid.kinds, (NEGATIVE, DECIMAL)))).size:
        raise InputError(f"{grid.place(numbers[0])} is no plain whole number, and may be a weight.")
    for left, right in ("()", "[]", "{}"):
        for i in odd if left in text or right in text else ():
            if grid.labels[i].count(left) != grid.labels[i].count(right):
                raise InputError(f"{grid.place(i)} has a bracket without its partner.")
    note_negations(names, notes)
    if (grid.kinds[grid.values] <= FLOAT).mean() >= 0.75:
        word = next((i for i in odd if grid.kinds[i] != FLOAT), odd[0])
        advice = " If it is a negation, use --format nae." if grid.labels[word][0] in SIGNS else advice
        raise InputError(f"{grid.place(word)} is not a number, and most other labels are.{advice}")
    if signed:
        return
    note_lookalikes(names, notes)
    if share < 1:
        notes.append(f"{grid.place(odd[0])} is not a number, though other labels are. All are read as names.")
