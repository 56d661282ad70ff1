"""Results as DataFrames."""

import os
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from bicolor.clusters.analysis import Analysis
from bicolor.formats.files import StrPath, read_bytes
from bicolor.formats.limits import Limits
from bicolor.landscape.curve import Curve
from bicolor.landscape.stability import FACTORS, stream_stability
from bicolor.sweep.folder import newest_table
from bicolor.sweep.frontier import Frontier
from bicolor.sweep.table import read_table
from bicolor.theory.thresholds import MEANINGS, Thresholds

from .compute import Solution
from .marginals import Beliefs, Enumeration

if TYPE_CHECKING:
    import pandas as pd

_POINT = ["m", "s", "sigma", "frozen", "s_error", "sigma_error", "status"]
_ESTIMATE = ["algorithm", "L_half", "L_half_error", "status", "solved", "runs", "frozen", "cut", "message"]


def to_frame(
    result: Curve | Thresholds | Solution | Analysis | Frontier | Enumeration | Beliefs,
) -> "pd.DataFrame":
    """One row for each point of Σ(s), threshold, vertex, point of s(d), algorithm or cluster."""
    import pandas as pd

    match result:
        case Curve():
            return pd.DataFrame(
                [[getattr(p, name) for name in _POINT] for p in result.points], columns=_POINT
            )
        case Thresholds():
            degrees = pd.Series([getattr(result, name) for name in MEANINGS], dtype=float)
            return pd.DataFrame(
                {"threshold": list(MEANINGS), "L": degrees, "meaning": list(MEANINGS.values())}
            )
        case Solution():
            return pd.DataFrame({"vertex": result.graph.labels, "colour": result.colouring.astype(int)})
        case Analysis():
            points = result.profile.points if result.profile else ()
            return pd.DataFrame([(p.d, p.s) for p in points], columns=["d", "s"], dtype=float)
        case Frontier():
            rows = [[getattr(each, name) for name in _ESTIMATE] for each in result.algorithms]
            return pd.DataFrame(rows, columns=_ESTIMATE).astype({"L_half": float, "L_half_error": float})
        case Enumeration():
            return pd.DataFrame({"size": result.clusters, "frozen_variables": result.frozen_variables})
        case Beliefs():
            return pd.DataFrame({"vertex": result.graph.labels, "marginal": result.marginals})
    raise TypeError(f"to_frame takes a result of bicolor's, such as a Curve, not {type(result).__name__}.")


def stability(curve: Curve) -> "pd.DataFrame":
    """The growth factors at each point of a regular quadrature curve. Above 1 the 1RSB solution is unstable.

    A factor is NaN where it is unresolved, and thawing also where nothing is frozen.
    """
    import pandas as pd

    *_, found = stream_stability(curve)
    kinds = dict.fromkeys(("m", *FACTORS), "float64") | {"stable": "boolean"}
    return pd.DataFrame(
        {name: pd.Series([getattr(each, name) for each in found], dtype=kind) for name, kind in kinds.items()}
    )


def read_sweep(path: StrPath | IO[Any]) -> "pd.DataFrame":
    """The table of ``bicolor sweep``, from its folder or its CSV file."""
    if isinstance(path, str | os.PathLike) and Path(path).is_dir():
        path = newest_table(Path(path))
    return read_table(read_bytes(path, Limits()))
