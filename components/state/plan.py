"""Which computations the settings call for. A run lasts exactly as long as it is in the plan."""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from bicolor.clusters.growth import stream_census, stream_growth
from bicolor.clusters.profile import stream_entropy_at
from bicolor.experiment import PLANTED, Outcome, Trial, stream_trial
from bicolor.inputs import InputError
from bicolor.landscape.curve import LADDER, Curve
from bicolor.landscape.field_law import field_law
from bicolor.landscape.methods import stream_curve, stream_graph_curve
from bicolor.small.scene import stream_scene

from ..serving.quotas import MEMORY_BUDGET, PAGE_SHARE
from ..teaching.tables import stream_tables
from . import diagrams, family
from .own import OwnData
from .scheduler import Request
from .settings import Settings

_SINGLE_GRAPH_LINKS, _BYTES_PER_LAW = 40_000, 400_000
_BYTES_PER_LINK, _BYTES_PER_FIELD, _ENUMERATION_BYTES = 48, 400, 40_000_000


def view_requests(settings: Settings, own: OwnData) -> dict[str, Request]:
    """What the open view shows, searches apart."""
    requests = _own_requests(settings, own)
    if settings.view == "data":
        return requests
    if settings.view in ("small", "exact"):
        return requests | _small_requests(settings)
    return requests | (_landscape_requests if settings.is_regular else _irregular_requests)(settings)


def _irregular_requests(settings: Settings) -> dict[str, Request]:
    requests = {"phases": Request(diagrams.stream_phases, (settings.K, settings.ensemble), kernels="curve")}
    if settings.view not in ("phases", "tables", "frontier"):
        arguments = (settings.K, settings.L, settings.laws, settings.seed, settings.ensemble)
        request = Request(_stream_irregular, arguments, timed=True)
        requests["sampled"] = sized(request, "N_p", settings.laws, _BYTES_PER_LAW)
    return requests


def _stream_irregular(K: int, L: float, laws: int, seed: int, ensemble: str) -> Iterator[Curve]:
    return stream_curve(K, L, population=laws, seed=seed, ensemble=ensemble)


def _quadrature(function: Callable[..., Iterator[Any]], *arguments: Any, remember: bool = True) -> Request:
    return Request(function, arguments, quick=True, remember=remember, kernels="curve")


def _landscape_requests(settings: Settings) -> dict[str, Request]:
    K, L, m, view = settings.K, settings.L, settings.m, settings.view
    requests = {"phases": _quadrature(diagrams.stream_phases, K, settings.ensemble)}
    if view == "frontier":
        return requests
    if view == "tables":
        return requests | {"tables": Request(stream_tables, (), kernels="curve")}
    requests = {
        "curve": _quadrature(family.stream_traced, K, L),
        **requests,
        "family": _quadrature(family.stream_family, K, L, remember=False),
    }
    if view == "phases":
        return requests | {"map": Request(diagrams.stream_map, (K,), kernels="curve")}
    if settings.pin:
        requests["pinned"] = _quadrature(family.stream_traced, *settings.pin)
    if view == "algorithms":
        return requests
    if m not in LADDER[:7]:  # which every curve has
        requests["point"] = _quadrature(stream_curve, K, L, (m,))
    if view == "theory":
        requests["law"] = _quadrature(_stream_law, K, L, m)
    for name in settings.overlays:
        requests[name] = _quadrature(stream_curve, K, L, None, name, None, None, 1, "efficient", settings.Nm)
    if settings.method != "quadrature" and (traced := family.shelved_curve(K, L)):
        requests |= _sampling_requests(settings, json.loads(traced)["points"])
    return requests


def _sampling_requests(settings: Settings, points: list[list[Any]]) -> dict[str, Request]:
    K, L, seed = settings.K, settings.L, settings.seed
    # Where no stable solution exists a population wanders for minutes, so those values of m are left out.
    ms = (1.0, *(float(m) for m, *rest in points if m in LADDER and "ok" in rest and m != 1))
    if settings.method == "single-graph":
        try:
            N, size = settings.size(_SINGLE_GRAPH_LINKS), settings.link_Np
        except InputError as error:
            return {"sampled": _refusal(str(error))}
        request = Request(stream_curve, (K, L, ms, "single-graph", size, N, seed), timed=True)
        return {
            "sampled": sized(replace(request, kernels="sampling"), "N", N, L * (8 * size + _BYTES_PER_LINK))
        }
    rest = ("population", settings.Np, None, seed, settings.sampler)
    wanted = {"sampled": ms} | ({} if settings.m in ms else {"sampled point": (settings.m,)})
    unasked = settings.method == "both"
    requests = {
        name: Request(stream_curve, (K, L, at, *rest), unasked=unasked, timed=True, kernels="sampling")
        for name, at in wanted.items()
    }
    return {name: sized(request, "N_p", settings.Np, _BYTES_PER_FIELD) for name, request in requests.items()}


def _small_requests(settings: Settings) -> dict[str, Request]:
    def values(*keys: str) -> tuple[int | str, ...]:
        return tuple(getattr(settings, key) for key in keys)

    if settings.view == "small":
        arguments = values("small_K", "small_L", "small_N", "seed", "dynamics", "colours", "pins")
        weight = values("m") if settings.dynamics == "population" else ()
        return {"scene": Request(stream_scene, arguments + weight, quick=True, remember=False)}
    return {
        "census": Request(
            stream_census, values("exact_K", "exact_N", "exact_M", "seed", "cluster"), quick=True
        ),
        "growth": Request(stream_growth, values("exact_K", "exact_N", "seed"), memory=_ENUMERATION_BYTES),
    }


def _own_requests(settings: Settings, own: OwnData) -> dict[str, Request]:
    requests = {}
    if own.ensemble:
        requests["own ensemble"] = _quadrature(family.stream_traced, *own.ensemble)
    if own.graph is not None and own.wants_curve:
        links, size = len(own.graph.members), settings.link_Np
        arguments = (own.graph, None, size, settings.seed)
        request = Request(
            stream_graph_curve, arguments, memory=links * _BYTES_PER_LINK, remember=False, timed=True
        )
        requests["own curve"] = sized(request, "N_p per link", size, 8 * links)
    return requests


def trial_for(settings: Settings, own: OwnData, algorithm: str) -> Trial:
    """On the user's hypergraph in its own view, and on the ensemble in the others."""
    K, L, seed = settings.K, settings.L, settings.seed
    if algorithm == PLANTED:
        return Trial(K, L, settings.size(planted=True), PLANTED, seed, family=settings.ensemble)
    search = (algorithm, seed, settings.parameters(algorithm), settings.time_limit)
    if settings.view != "data":
        return Trial(K, L, settings.size(), *search, family=settings.ensemble)
    if own.graph is None:
        raise InputError("Open a hypergraph first, or try the example.")
    return Trial(0, 0, own.graph.N, *search, graph=own.graph)


def trial_request(trial: Trial) -> Request:
    return on_instance(trial, stream_trial, trial, True)


def distance_request(outcome: Outcome, d: float) -> Request:
    return on_instance(outcome.trial, _stream_distance, outcome.trial, outcome.attempt.colouring.tobytes(), d)


def on_instance(trial: Trial, function: Callable[..., Iterator[Any]], *arguments: Any) -> Request:
    request = Request(function, arguments, kernels="solution")
    if trial.graph is None:
        return sized(request, "N", trial.N, math.ceil(_BYTES_PER_LINK * trial.L))
    request = replace(request, memory=_BYTES_PER_LINK * trial.N, remember=False)
    return sized(request, "links", len(trial.graph.members), _BYTES_PER_LINK)


def sized(request: Request, name: str, count: int, each: int) -> Request:
    """The request with ``count``·``each`` more bytes of memory, or a refusal that says what would fit."""
    allowed, needs = int(PAGE_SHARE * MEMORY_BUDGET), request.memory + count * each
    if needs <= allowed:
        return replace(request, memory=needs)
    fits = (allowed - request.memory) // each
    return _refusal(
        f"With {name} = {count} this needs about {needs / 1e6:.0f} MB, and this server allows a page "
        f"{allowed / 1e6:.0f} MB: "
        + (f"up to {fits} would fit." if fits > 0 else "take a smaller hypergraph.")
    )


def _stream_distance(trial: Trial, colouring: bytes, d: float) -> Iterator[Any]:
    return stream_entropy_at(trial.hypergraph(), list(colouring), d)


def _stream_law(K: int, L: int, m: float) -> Iterator[dict[str, Any]]:
    yield {"K": K, "L": L, "family": "regular", **vars(field_law(K, L, m))}


def once(function: Callable[..., Any], *arguments: Any) -> Iterator[Any]:
    yield function(*arguments)


def _refusal(message: str) -> Request:
    return Request(_refuse, (message,), quick=True)


def _refuse(message: str) -> Iterator[Any]:
    raise InputError(message)
