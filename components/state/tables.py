"""The paper's two tables, computed, beside what it prints. Printed values serve only this comparison."""

import math
from collections.abc import Iterator
from typing import Any

from bicolor.landscape.methods import thresholds
from bicolor.theory.thresholds import MEANINGS, Thresholds

from .family import ALL_K

_ORDER = ("L_d0", "L_d", "L_r", "L_f", "L_c", "L_s", "L_s_rs")
# Tables I and II as printed, for K = 3 to 10; None is a dash. L_s is Table II's.
_PRINTED = {
    "L_d0": (None, 17, 40, 91, 200, 428, 905, 1894),
    "L_d": (6, 18, 49, 114, 250, 534, 1122, 2333),
    "L_r": (None, None, 53, 119, 257, 543, 1136, 2356),
    "L_f": (None, None, None, 126, 297, 663, 1473, 3202),
    "L_c": (7, 20, 53, 130, 306, 705, 1591, 3543),
    "L_s": (7, 20, 53, 130, 307, 706, 1592, 3543),
    "L_s_rs": (8, 21, 54, 131, 309, 708, 1594, 3546),
}


def _integer(thresholds: Thresholds, name: str) -> int | None:
    """As the paper rounds: the next integer up, or a dash if nothing happens there before L_s."""
    root, end = getattr(thresholds, name), math.ceil(thresholds.L_s)
    if (
        root is None
        or (name != "L_s_rs" and math.ceil(root) > end)
        or (name == "L_d0" and math.ceil(root) == end)
    ):
        return None
    return math.ceil(root)


def _explanation(name: str, paper: Thresholds, full: Thresholds, printed: int | None) -> str:
    lines = []
    if _integer(paper, name) != printed:
        lines.append(
            "The paper does not give its N_m; this uses 10."
            if name == "L_f"
            else "Table II's entry is a misprint: Table I agrees with the root."
        )
    elif printed is None and getattr(paper, name):
        lines.append("A dash: the root lies beyond L_s, or no integer lies between the two.")
    if not math.isclose(getattr(paper, name) or 0, getattr(full, name) or 0, rel_tol=1e-7):
        lines.append(
            {
                "L_d": "The paper estimates it from m = 2; the full equation has its onset at m = 1.",
                "L_f": "The paper sets every soft field to ½ and interpolates in m; the full "
                "equation does not.",
                "L_c": "The paper takes every field as frozen, which makes the m = 1 clusters too small."
                if paper.K > 4
                else "The π = 0 form misses the second branch, whose Σ(1) is negative from L_d on.",
            }[name]
        )
    return " ".join(lines)


def stream_tables() -> Iterator[dict[int, list[dict[str, Any]]]]:
    """For ever more values of K, a row for each threshold."""
    tables: dict[int, list[dict[str, Any]]] = {}
    for K in ALL_K:
        paper, full = thresholds(K, "paper"), thresholds(K, "full")
        rows = [
            {
                "name": name,
                "meaning": MEANINGS[name],
                "full": getattr(full, name),
                "paper": getattr(paper, name),
                "full_integer": _integer(full, name),
                "paper_integer": _integer(paper, name),
                "printed": (printed := _PRINTED[name][K - ALL_K[0]]),
                "why": _explanation(name, paper, full, printed),
            }
            for name in _ORDER
        ]
        yield (tables := tables | {K: rows})
