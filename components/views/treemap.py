"""Tiles whose areas follow given sizes."""

from collections.abc import Sequence
from itertools import accumulate

Box = tuple[float, float, float, float]  # left, right, bottom, top


def tiles(sizes: Sequence[int], box: Box) -> list[Box]:
    """Cut the box across its longer side into two shares as equal as the order allows, and so on."""
    if len(sizes) <= 1:
        return [box] * len(sizes)
    left, right, bottom, top = box
    *sums, total = accumulate(sizes)
    cut = min(range(len(sums)), key=lambda i: abs(2 * sums[i] - total))
    share = sums[cut] / total
    if right - left >= top - bottom:
        x = left + share * (right - left)
        first, second = (left, x, bottom, top), (x, right, bottom, top)
    else:
        y = top - share * (top - bottom)
        first, second = (left, right, y, top), (left, right, bottom, y)
    return tiles(sizes[: cut + 1], first) + tiles(sizes[cut + 1 :], second)
