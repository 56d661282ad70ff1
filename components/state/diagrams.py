"""The rows of the phase diagram, and each K's map. Like curves, they are kept on the shelf as JSON."""

from collections.abc import Iterator

import numpy as np

from bicolor.ensemble import Regular
from bicolor.landscape.atlas import Atlas, stream_atlas, stream_atlas_stability
from bicolor.landscape.methods import stream_thresholds, thresholds
from bicolor.landscape.phases import bands
from bicolor.numerics.jit import Array
from bicolor.theory.asymptotics import large_k_thresholds
from bicolor.theory.survey_stability import stable_range
from bicolor.theory.thresholds import Thresholds

from .family import ALL_K
from .records import as_json
from .shelf import shared_shelf

_MAP_ROWS = 150


def shelved_phases(K: int, family: str = Regular.family) -> str | None:
    return shared_shelf().get(f"phases-{family}-{K}")


def _row(full: Thresholds, complete: bool) -> str:
    K, found, extra = full.K, {"full": full}, {}
    if full.family == Regular.family:
        found["paper"], stable = thresholds(K, "paper"), stable_range(K)
        extra = {
            "thresholds": {**found, "large": large_k_thresholds(K)},
            "stable": vars(stable) | {"holds": bool(stable.holds_L_s)},
        }
    by_method = {name: [(a, b, phase.value) for a, b, phase in bands(each)] for name, each in found.items()}
    record = {"K": K, "family": full.family, "complete": complete, "thresholds": found, "bands": by_method}
    text = as_json(record | extra)
    return shared_shelf().put(f"phases-{full.family}-{K}", text) if complete else text


def phases(K: int) -> str:
    """One K of the regular ensemble's diagram, by each method."""
    return shelved_phases(K) or _row(thresholds(K, "full"), True)


def stream_phases(first: int, family: str) -> Iterator[dict[int, str]]:
    """Rows by K, nearest to ``first``. Where L_f must be sampled, every row comes without it before."""
    rows = {K: text for K in ALL_K if (text := shelved_phases(K, family))}
    missing = sorted(set(ALL_K) - rows.keys(), key=lambda K: abs(K - first))
    searches = {K: stream_thresholds(K, "full", family) for K in missing} if family != Regular.family else {}
    latest: dict[int, Thresholds] = {}
    yield rows
    for K in missing:
        if searches:
            latest[K] = next(searches[K])
        yield (rows := rows | {K: _row(latest[K], False) if searches else phases(K)})
    for K, search in searches.items():
        for latest[K] in search:
            yield rows
        yield (rows := rows | {K: _row(latest[K], True)})


def stream_map(K: int) -> Iterator[str]:
    """Σ over (L, s), from coarse to fine, and then where it is unstable."""
    if shelved := shared_shelf().get(f"map-{K}"):
        yield shelved
        return
    for atlas in stream_atlas(K):
        yield (text := _map_record(atlas, False))
    for judged in stream_atlas_stability(atlas):
        yield shared_shelf().put(f"map-{K}", _map_record(judged, True)) if judged.progress == 1 else text


def _map_record(atlas: Atlas, judged: bool) -> str:
    good = [p.s for curve in atlas.curves for p in curve.points if p.status == "ok" and p.sigma > -1e-4]
    top = 1.1 * max(good, default=0.1)
    entropies = (np.arange(_MAP_ROWS) + 0.5) * top / _MAP_ROWS
    sigma, factor = atlas.complexity(entropies).T, atlas.largest_factor(entropies).T
    return as_json(
        {
            "K": atlas.K,
            "progress": atlas.progress,
            "judged": judged,
            "degrees": atlas.degrees,
            "top": top,
            "columns": sigma.round(5),
            "unstable": list(map(_spans, factor > 1)),
            "unresolved": list(map(_spans, np.isnan(factor) & ~np.isnan(sigma))) if judged else [],
            "computed": [curve.L for curve in atlas.curves],
            "lines": atlas.lines(),
        }
    )


def _spans(flags: Array) -> Array:
    """[start, end) of each run of true values."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)
