"""The rows of the phase diagram, and each K's map. Like curves, they are kept on the shelf as JSON."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from bicolor.ensemble import Regular, family_of
from bicolor.landscape.atlas import Atlas, stream_atlas, stream_atlas_stability
from bicolor.landscape.full_thresholds import full_thresholds
from bicolor.landscape.phases import bands
from bicolor.landscape.stability import has_stability
from bicolor.numerics.jit import Array
from bicolor.theory.asymptotics import large_k_thresholds
from bicolor.theory.survey_stability import stable_range
from bicolor.theory.thresholds import paper_thresholds

from .family import ALL_K
from .records import as_json
from .shelf import shared_shelf

_MAP_ROWS = 150
_COLUMNS_A_PICTURE = 6


def shelved_phases(K: int, ensemble: str = Regular.family) -> str | None:
    return shared_shelf().get(f"phases-{ensemble}-{K}")


def phases(K: int, ensemble: str = Regular.family) -> str:
    """One K of an ensemble's diagram, by each method that it has."""
    if shelved := shelved_phases(K, ensemble):
        return shelved
    kind = family_of(ensemble)
    found = {"full": full_thresholds(kind, K)}
    record: dict[str, Any] = {"K": K, "family": ensemble, "thresholds": found}
    if kind.equal_degrees:
        found["paper"], stable = paper_thresholds(K), stable_range(K)
        record["thresholds"] = found | {"large": large_k_thresholds(K)}
        record["stable"] = vars(stable) | {"holds": bool(stable.holds_L_s)}
    record["spans"] = {
        name: [{"from": a, "to": b, "phase": phase.value} for a, b, phase in bands(each)]
        for name, each in found.items()
    }
    return shared_shelf().put(f"phases-{ensemble}-{K}", as_json(record))


def stream_phases(first: int, ensemble: str = Regular.family) -> Iterator[dict[int, str]]:
    """Rows by K: those on the shelf, then the others, nearest to ``first`` first."""
    rows = {K: text for K in ALL_K if (text := shelved_phases(K, ensemble))}
    yield rows
    for K in sorted(set(ALL_K) - rows.keys(), key=lambda K: abs(K - first)):
        yield (rows := rows | {K: phases(K, ensemble)})


def stream_map(K: int, ensemble: str = Regular.family) -> Iterator[str]:
    """Σ over (L, s): the whole plane coarsely, then ever sharper, and last where it is unstable."""
    if shelved := shared_shelf().get(name := f"map-{ensemble}-{K}"):
        yield shelved
        return
    kind = family_of(ensemble)
    stability = "pending" if has_stability(kind(K, 1), "quadrature") else "not computed"
    for done, atlas in enumerate(stream_atlas(kind, K)):
        if done % _COLUMNS_A_PICTURE == 0 or atlas.progress == 1:
            text = _map_record(atlas, stability)
        yield text
    if stability == "pending":
        for judged in stream_atlas_stability(atlas):  # noqa: B007
            yield text
        text = _map_record(judged, "computed")
    yield shared_shelf().put(name, text)


def _map_record(atlas: Atlas, stability: str) -> str:
    good = [point.s for column in atlas.columns.values() for point in column.curve.points if point.exists]
    top = 1.1 * max(good, default=0.1)
    sigma, factor = atlas.planes((np.arange(_MAP_ROWS) + 0.5) * top / _MAP_ROWS)
    unresolved = np.isnan(factor) & ~np.isnan(sigma)
    return as_json(
        {
            "K": atlas.K,
            "family": atlas.kind.family,
            "progress": atlas.progress,
            "stability": stability,
            "degrees": atlas.degrees,
            "top": top,
            "columns": sigma.round(5),
            "unstable": list(map(_spans, factor > 1)),
            "unresolved": list(map(_spans, unresolved)) if stability == "computed" else [],
            "computed": atlas.computed,
            "lines": atlas.lines(),
        }
    )


def _spans(flags: Array) -> Array:
    """[start, end) of each run of true values."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)
