"""Which columns of a table hold vertices."""

import numpy as np

from bicolor.inputs import InputError
from bicolor.labels import shown

from ..foreign import COUPLINGS
from ..source import Doubt
from .grid import DECIMAL, FLOAT, MISSING, NEGATIVE, WHOLE, WORD, Grid
from .headings import EDGE, OTHER, SERIAL, VERTEX, Header


def under_header(grid: Grid, header: Header, notes: list[str], *, forced: bool) -> Grid:
    """Without the columns that their headings, or their kind of cell, show to hold something else."""
    census = grid.census
    header = {c: word for c, word in sorted(header.items()) if c < len(census) and census[c].any()}
    ends = [c for c, word in header.items() if word.lower() in ("source", "target", "from", "to")]
    dropped = {c for c, word in header.items() if not word or OTHER.fullmatch(word) or EDGE.fullmatch(word)}
    if len(ends) == 2:  # a graph's edges, as networkx and Gephi write them
        dropped = header.keys() - ends
    else:
        for c in sorted(dropped):
            if (EDGE.fullmatch(header[c]) or header[c].lower() == "id") and not grid.is_key(c):
                raise InputError(
                    f"the column {shown(header[c])} does not name each row once. "
                    "If a row is one vertex of one hyperedge, use --format incidence."
                )
        dropped.update(_of_another_kind(grid, {c: word for c, word in header.items() if c not in dropped}))
    kept = {c: word for c, word in header.items() if c not in dropped}
    first, is_ragged = min(kept, default=len(census)), len(grid) and np.ptp(grid.widths)
    for c in sorted(dropped):
        if first < c and is_ragged and not census[c, WORD]:
            raise InputError(f"the rows differ in length, so the column {shown(header[c])} cannot be found.")
        named = f"the column {shown(header[c])}" if header[c] else "the first column, which names the rows,"
        notes.append(f"{named} was ignored.")
    known = of_vertices(kept)
    for c in sorted(kept.keys() - known)[:10] if len(known) > 1 and not forced else ():
        notes.append(
            Doubt(f"the column {shown(kept[c])} was read as vertices. If it is not, head it 'note'.")
        )
    return grid.where(~np.isin(grid.columns, list(dropped)))


def without_weights(grid: Grid, separator: str | None, notes: list[str]) -> Grid:
    """Without the last column of a table with no header, if it is full of decimals and no other has any."""
    if not len(grid) or grid.sizes.min() < 3 or grid.census[-1].sum() < len(grid):
        return grid
    others, last = grid.census[:-1].sum(axis=0), grid.census[-1]
    if others[[FLOAT, DECIMAL]].any() or last[MISSING:].any():
        return grid
    # pandas writes 3.0 only in a column with gaps, and networkx writes every weight so.
    all_floats, column = last[FLOAT] == len(grid) > 1, len(grid.census) - 1
    are_decimals = 2 * last[DECIMAL] >= len(grid) or (last[DECIMAL] and not last[WHOLE])
    if are_decimals or (all_floats and not separator):
        note = f"column {column + 1} holds decimals, so it was taken for weights and ignored."
        is_signed = any(grid.labels[i][0] == "-" for i in grid.column(column)[:1000])
        notes.append(Doubt(f"{note} They may be {COUPLINGS}") if is_signed else note)
        return grid.where(grid.columns < column)
    if all_floats:
        notes.append(Doubt(f"column {column + 1} was read as vertices, though it alone has decimal points."))
    return grid


def _of_another_kind(grid: Grid, header: Header) -> list[int]:
    """Words or decimals beside columns of whole numbers, and numbers beside columns of names."""
    decimals, words, whole = grid.census[:, DECIMAL], grid.census[:, WORD], grid.census[:, :NEGATIVE].sum(1)
    kinds = {
        c: DECIMAL if decimals[c] and not words[c] else WORD if words[c] > whole[c] else WHOLE for c in header
    }
    known = set(of_vertices(header))
    named = {kinds[c] for c in known}
    if not named:
        numbers, names = (list(kinds.values()).count(each) for each in (WHOLE, WORD))
        named = {WHOLE, WORD} if numbers == names else {WHOLE if numbers > names else WORD}
    others = [c for c in header if kinds[c] not in named and c not in known]
    return others if len(header) - len(others) >= 2 else []


def of_vertices(header: Header) -> list[int]:
    """Beside 'member 1' and 'member 2', a column 'name' is not known to hold vertices."""
    serial = [c for c, word in header.items() if word[-1:].isdigit()]
    named = [c for c, w in header.items() if SERIAL.fullmatch(w) or VERTEX.fullmatch(w) or w.isdigit()]
    return serial if len(serial) > 1 else named
