"""The computations of the tabs on small instances."""

from bicolor.clusters.growth import stream_census, stream_growth
from bicolor.small.scene import stream_scene

from ..state.runs import Request
from ..state.settings import Settings

_ENUMERATION_BYTES = 40_000_000


def small_requests(settings: Settings) -> dict[str, Request]:
    def values(*keys: str) -> tuple[int | str, ...]:
        return tuple(map(settings.value, keys))

    if settings.view == "touch":
        arguments = values("small_K", "small_L", "small_N", "seed", "dynamics", "colours", "pins")
        weight = values("m") if settings.value("dynamics") == "population" else ()
        return {"scene": Request(stream_scene, arguments + weight, quick=True, remember=False)}
    if settings.view == "exact":
        return {
            "census": Request(
                stream_census, values("exact_K", "exact_N", "exact_M", "seed", "cluster"), quick=True
            ),
            "growth": Request(stream_growth, values("exact_K", "exact_N", "seed"), memory=_ENUMERATION_BYTES),
        }
    return {}
