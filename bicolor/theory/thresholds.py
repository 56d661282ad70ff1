"""The thresholds of one K, and the paper's way to them."""

import functools
from dataclasses import dataclass

from bicolor.display import table_html
from bicolor.inputs import EDGE_SIZE

from . import closed_forms
from .interpolation import freezing_threshold
from .pure_fields import condensation_threshold

MEANINGS = {
    "L_d": "clustering: the solutions shatter",
    "L_r": "rigidity: the m = 1 clusters freeze",
    "L_f": "freezing: no unfrozen cluster is left",
    "L_c": "condensation: a few clusters hold most solutions",
    "L_s": "satisfiability: no solution is left",
    "L_d0": "the first frozen clusters, at m = 0",
    "L_s_rs": "the replica-symmetric entropy vanishes",
}


@dataclass(frozen=True)
class Thresholds:
    """Real-valued degrees; the paper's tables give the next integer up. None where there is no root."""

    K: int
    L_d: float
    L_r: float
    L_f: float | None
    L_c: float
    L_s: float
    L_d0: float
    L_s_rs: float
    family: str = "regular"  # of the ensemble
    L_f_error: float | None = None  # where degrees vary, so that L_f rests on the mean law

    def __repr__(self) -> str:
        roots = (f"{name}={L:.6g}" for name in MEANINGS if (L := getattr(self, name)) is not None)
        return f"Thresholds(K={self.K}, {self.family}, {', '.join(roots)})"

    def _repr_html_(self) -> str:
        rows = [(name, getattr(self, name), meaning) for name, meaning in MEANINGS.items()]
        return table_html(f"Thresholds of K = {self.K}, {self.family}", ("threshold", "L", "meaning"), rows)


@functools.cache
def paper_thresholds(K: int) -> Thresholds:
    K = EDGE_SIZE.check(K)
    return Thresholds(
        K=K,
        L_d=closed_forms.overlap_onset(K),
        L_r=closed_forms.rigidity_threshold(K),
        L_f=freezing_threshold(K),
        L_c=condensation_threshold(K),
        L_s=closed_forms.satisfiability_threshold(K),
        L_d0=closed_forms.typical_onset(K),
        L_s_rs=closed_forms.rs_threshold(K),
    )
