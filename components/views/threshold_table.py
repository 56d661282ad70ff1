"""The paper's two tables, computed, beside what it prints. Printed values serve only this comparison."""

import math

from bicolor.theory.thresholds import MEANINGS, Thresholds

from ..state.lab import Lab
from .html_table import html_table
from .view import View, text_pane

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
    if getattr(paper, name) != getattr(full, name):
        lines.append(
            {
                "L_d": "The paper estimates it from m = 2; the full equation has its onset at m = 1.",
                "L_f": "The paper sets every soft field to ½ and interpolates in m; the full "
                "equation does not.",
                "L_c": "The paper takes every field as frozen, which makes the m = 1 clusters too small."
                if paper.K > 4
                else "The π = 0 form is poor at this K, where the m = 1 clusters have no frozen field.",
            }[name]
        )
    return " ".join(lines)


def _shown(value: float | None, form: str = "") -> str:
    return "–" if value is None else format(value, form)


class ThresholdTables(View):
    topics = ("diagram", "K")

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab)
        self.panel = text_pane(css_classes=["thresholds"])

    def draw(self) -> None:
        rows = {K: row.thresholds for K, row in (self.lab.snapshot("diagram") or {}).items()}
        K = self.settings.K
        if K not in rows:
            self.panel.object = "Computing the thresholds…"
            return
        paper, full = rows[K]["paper"], rows[K]["full"]
        one = [
            (
                name,
                MEANINGS[name],
                _shown(getattr(full, name), ".2f"),
                _shown(getattr(paper, name), ".2f"),
                _shown(_PRINTED[name][K - 3]),
                _explanation(name, paper, full, _PRINTED[name][K - 3]),
            )
            for name in _ORDER
        ]
        every = [(K, *(self._cell(name, **methods) for name in _ORDER)) for K, methods in rows.items()]
        self.panel.object = (
            f"<h3>Thresholds at K = {K}</h3>"
            + html_table(
                ("", "meaning", "full equation", "paper's method", "printed", "why they differ"), one
            )
            + "<h3>Tables I and II, computed</h3><p>Each is the next integer up, by the paper's method. "
            "The printed value and the full equation's follow where they differ.</p>"
            + html_table(("K", *_ORDER), every, list(rows).index(K))
        )

    @staticmethod
    def _cell(name: str, paper: Thresholds, full: Thresholds) -> str:
        value = _integer(paper, name)
        others = {"printed": _PRINTED[name][paper.K - 3], "full": _integer(full, name)}
        differing = ", ".join(f"{label} {_shown(other)}" for label, other in others.items() if other != value)
        return _shown(value) + (f" ({differing})" if differing else "")
