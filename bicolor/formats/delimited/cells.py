"""What a cell stands for: a missing value, a whole number however it is written, a name, or a slip."""

import itertools
import re
from decimal import Decimal

import numpy as np

from bicolor.inputs import InputError
from bicolor.labels import numbered, shown

from ..assembly import note_lookalikes
from ..literals import IF_NEGATIVE, SIGNS, note_negations
from ..source import Doubt
from .grid import DECIMAL, FLOAT, MISSING, NEGATIVE, WHOLE, WORD, Grid

_LIST = re.compile(r"(?:frozenset\()?[\[({](.*?)[\])}]\)?")
_ITEM = re.compile(r"""'([^']*)'|"([^"]*)"|np\.int[0-9]+\(([0-9]+)\)|([^\s,]+)""")


def without_missing(grid: Grid, notes: list[str]) -> Grid:
    """Without NA and its like. Among names they count as missing only where they pad the ends of rows."""
    if not (grid.kinds == MISSING).any():
        return grid
    kinds = grid.kinds[grid.values]
    missing = kinds == MISSING
    if (kinds == WORD).any():
        place, follows = grid.place(grid.values[missing.argmax()]), np.append(missing[1:], True)
        follows[grid.offsets[1:] - 1] = True
        pads = follows[missing].all() and not missing[grid.offsets[:-1]].any()
        if not pads or np.ptp(grid.widths) or grid.widths[0] < 3:
            notes.append(Doubt(f"{place} was read as a name. If it is a missing value, empty its cells."))
            return grid
        notes.append(Doubt(f"{place} was read as a missing value. If it is a name, rename it."))
    return grid.where(~missing)


def with_whole_numbers(grid: Grid) -> Grid:
    """With 3.0 and 3e+00 spelled 3, where every label is a whole number."""
    if grid.kinds.max(initial=WHOLE) not in (FLOAT, NEGATIVE):
        return grid
    pairs = zip(grid.labels, grid.kinds.tolist(), strict=True)
    return grid.renamed([str(int(Decimal(label))) if kind != WHOLE else label for label, kind in pairs])


def holds_lists(grid: Grid) -> bool:
    return len(grid) > 0 and all(map(_LIST.fullmatch, grid.labels))


def with_lists_opened(grid: Grid) -> Grid:
    """Where each row is one cell such as "[1, 2, 3]", as pandas writes a column of lists."""
    if (grid.sizes != 1).any() or not holds_lists(grid):
        return grid
    items = [["".join(item) for item in _ITEM.findall(_LIST.sub(r"\1", label))] for label in grid.labels]
    rows = [items[value] for value in grid.values.tolist()]
    labels, values = numbered(itertools.chain.from_iterable(rows))
    opened = Grid.of(labels, values, np.array(list(map(len, rows))), grid.lines)
    return opened.where(np.array([bool(label) for label in opened.labels], bool)[opened.values])


def review(grid: Grid, separator: str | None, notes: list[str], advice: str) -> None:
    """Refuse what is more likely a slip than a name. ``advice`` says how to read it as a name after all."""
    odd = np.flatnonzero(grid.kinds != WHOLE).tolist()
    if not odd and re.search(" 0[0-9]", " " + " ".join(grid.labels)):
        seen: dict[str, str] = {}
        for i, label in enumerate(grid.labels):
            if (other := seen.setdefault(label.lstrip("0"), label)) != label:
                raise InputError(f"{grid.place(i)} and {shown(other)} may be one vertex or two.{advice}")
    if not odd:
        return
    names = [grid.labels[i] for i in odd]
    text = "\0" + "\0".join(names) + "\0"
    has_numbers = len(odd) < len(grid.labels) or not re.search(r"[^\W\d_eE]", text)
    for pattern, cause, applies in (
        (r"[^\s\0,;]*+[,;][^\s\0]*+", "holds a separator, but other lines use spaces.", separator is None),
        (r"[0-9]++(?:[\s,;]++[0-9]++)++", "holds several numbers: the file mixes separators.", has_numbers),
        (r"-[0-9]++(?:\.0*+)?", f"is negative. {IF_NEGATIVE}", has_numbers),
        (r"[!-/:-@\[-`{-~]++", "is only punctuation.", True),
    ):
        if applies and (found := re.search(rf"\0({pattern})(?=\0)", text)):
            raise InputError(f"{grid.place(grid.labels.index(found[1]))} {cause}")
    if has_numbers and (numbers := np.flatnonzero(np.isin(grid.kinds, (NEGATIVE, DECIMAL)))).size:
        raise InputError(f"{grid.place(numbers[0])} is no plain whole number, and may be a weight.")
    for left, right in ("()", "[]", "{}"):
        for i in odd if left in text or right in text else ():
            if grid.labels[i].count(left) != grid.labels[i].count(right):
                raise InputError(f"{grid.place(i)} has a bracket without its partner.")
    note_negations(names, notes)
    note_lookalikes(names, notes)
    if grid.kinds.min() < MISSING:
        _review_mixture(grid, next((i for i in odd if grid.kinds[i] >= MISSING), odd[0]), notes, advice)


def _review_mixture(grid: Grid, word: int, notes: list[str], advice: str) -> None:
    """Words among numbers. Where each column is of one kind, one may hold no vertices."""
    has_words, has_numbers = grid.census[:, WORD] > 0, grid.census[:, :MISSING].any(axis=1)
    other = ""
    if grid.labels[word][0] in SIGNS:
        other = " If it is a negation, use --format nae."
    elif len(grid) > 1 and len(has_words) > 2 and not (has_words & has_numbers).any():
        other = " If a column holds notes or weights, head it 'note'."
        if (has_words[1:] != has_words[0]).all() and grid.is_key(0):
            other = " If column 1 names the hyperedges, use --format indexed."
    if (grid.kinds[grid.values] <= FLOAT).mean() >= 0.75:
        raise InputError(f"{grid.place(word)} is not a number, and most other labels are.{other or advice}")
    note = f"{grid.place(word)} is not a number, though other labels are. All are read as names."
    notes.append(Doubt(note + other))
