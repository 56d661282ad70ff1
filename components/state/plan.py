"""Which computations the settings call for. A run lasts exactly as long as it is in the plan."""

import functools
import json
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from bicolor.clusters.growth import stream_census, stream_growth
from bicolor.clusters.profile import stream_entropy_at
from bicolor.custom.base import Custom
from bicolor.ensemble import Ensemble, ensemble_of
from bicolor.experiment import PLANTED, Drawn, Outcome, Trial, stream_trial
from bicolor.inputs import InputError
from bicolor.landscape.curve import LADDER
from bicolor.landscape.field_law import field_law
from bicolor.landscape.methods import Method, stream_complexity, stream_graph_curve
from bicolor.small.scene import stream_scene

from ..machine.quotas import MEMORY_BUDGET, PAGE_SHARE
from ..machine.scheduler import Request
from ..machine.warming import is_warm
from ..settings import Settings
from . import diagrams, family
from .own import OwnData
from .tables import stream_tables

_SINGLE_GRAPH_LINKS, _BYTES_PER_LAW, _PROCESS_BYTES = 40_000, 400_000, 150_000_000
_BYTES_PER_LINK, _BYTES_PER_FIELD, _ENUMERATION_BYTES = 48, 400, 40_000_000
_SAT_BYTES_PER_LINK = 130  # in the process of CaDiCaL


def view_requests(settings: Settings, own: OwnData) -> dict[str, Request]:
    """What the open view shows, searches apart."""
    requests = _own_requests(settings, own)
    if settings.view in ("small", "exact"):
        return requests | _small_requests(settings)
    return requests if settings.view == "data" else requests | _landscape_requests(settings)


def _quadrature(function: Callable[..., Iterator[Any]], *arguments: Any, remember: bool = True) -> Request:
    return Request(function, arguments, quick=True, remember=remember, kernels="curve")


def _landscape_requests(settings: Settings) -> dict[str, Request]:
    K, L, m, view, ensemble = settings.K, settings.L, settings.m, settings.view, settings.ensemble
    here, whole = (K, L, ensemble), ensemble_of(K, L, ensemble)
    regular = whole.equal_degrees
    requests = {
        "curve": _quadrature(family.stream_traced, *here),
        "phases": _quadrature(diagrams.stream_phases, K, ensemble),
    }
    if not is_warm("curve"):
        requests["sketch"] = Request(once, (family.sketched, *here), quick=True, remember=False)
    if view == "tables" and regular:
        requests["tables"] = Request(stream_tables, (), kernels="curve")
    if view not in ("explore", "theory", "phases"):
        return requests
    requests["family"] = _quadrature(family.stream_family, *here, remember=False)
    if view == "phases":
        return requests | {"map": Request(diagrams.stream_map, (K, ensemble), kernels="curve")}
    if settings.pin and (not regular or isinstance(settings.pin[1], int)):
        requests["pinned"] = _quadrature(family.stream_traced, *settings.pin, ensemble)
    if m not in LADDER[:7]:  # which every curve has
        requests["point"] = _quadrature(stream_complexity, whole, (m,))
    if view == "theory":
        requests["law"] = _quadrature(once, field_law, whole, m)
    for name in settings.overlays if regular else ():
        requests[name] = _quadrature(stream_complexity, whole, None, Method(name, nodes=settings.Nm))
    if settings.method != "quadrature" and (traced := family.shelved_curve(*here)):
        requests |= _sampling_requests(settings, whole, _stable_ms(traced))
    return requests


@functools.lru_cache(256)
def _stable_ms(traced: str) -> tuple[float, ...]:
    """Where no stable solution exists a population wanders for minutes, so those values of m are left out."""
    columns = json.loads(traced)["columns"]
    good = (m for m, status in zip(columns["m"], columns["status"], strict=True) if status == "ok")
    return (1.0, *(float(m) for m in good if m in LADDER and m != 1))


def _sampling_requests(settings: Settings, ensemble: Ensemble, ms: tuple[float, ...]) -> dict[str, Request]:
    def sampled(at: tuple[float, ...], method: Method) -> Request:
        unasked = settings.method == "both"
        return Request(
            stream_complexity, (ensemble, at, method), unasked=unasked, timed=True, kernels="sampling"
        )

    if ensemble.equal_degrees and settings.method == "single-graph":
        try:
            N, size = settings.size(_SINGLE_GRAPH_LINKS), settings.link_Np
        except InputError as error:
            return {"sampled": _refusal(str(error))}
        request = sampled(ms, Method("single-graph", size, N, settings.seed))
        return {"sampled": sized(request, "N", N, settings.L * (8 * size + _BYTES_PER_LINK))}
    size, each = (
        (settings.Np, _BYTES_PER_FIELD) if ensemble.equal_degrees else (settings.laws, _BYTES_PER_LAW)
    )
    method = Method("population", size, seed=settings.seed, sampler=settings.sampler)
    wanted = {"sampled": ms} | ({} if settings.m in ms else {"sampled point": (settings.m,)})
    return {name: sized(sampled(at, method), "N_p", size, each) for name, at in wanted.items()}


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
    ensemble = ensemble_of(settings.K, settings.L, settings.ensemble)
    if algorithm == PLANTED:
        return Trial(Drawn(ensemble, settings.size(planted=True)), PLANTED, settings.seed)
    source = own.graph if settings.view == "data" else Drawn(ensemble, settings.size())
    if source is None:
        raise InputError("Open a hypergraph first, or try the example.")
    chosen = settings.algorithm_called(algorithm)
    return Trial(source, chosen, settings.seed, settings.tuning_of(algorithm), settings.time_limit)


def trial_request(trial: Trial) -> Request:
    return on_instance(trial, stream_trial, trial, True)


def distance_request(outcome: Outcome, d: float) -> Request:
    return on_instance(outcome.trial, _stream_distance, outcome.trial, outcome.attempt.colouring.tobytes(), d)


def _timed_out(result: Any) -> bool:
    return isinstance(result, Outcome) and result.attempt.timed_out


def on_instance(trial: Trial, function: Callable[..., Iterator[Any]], *arguments: Any) -> Request:
    request = Request(function, arguments, depends_on_load=_timed_out, kernels="search")
    if isinstance(
        trial.algorithm, Custom
    ):  # it has a process of its own, and may depend on more than its seed
        request = replace(request, memory=_PROCESS_BYTES, remember=False)
    each = _BYTES_PER_LINK + _SAT_BYTES_PER_LINK * (trial.algorithm == "exact")
    if trial.ensemble:
        return sized(request, "N", trial.N, math.ceil(each * trial.ensemble.L))
    request = replace(request, memory=request.memory + _BYTES_PER_LINK * trial.N, remember=False)
    return sized(request, "links", trial.links, each)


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


def once(function: Callable[..., Any], *arguments: Any) -> Iterator[Any]:
    yield function(*arguments)


def _refusal(message: str) -> Request:
    return Request(_refuse, (message,), quick=True)


def _refuse(message: str) -> Iterator[Any]:
    raise InputError(message)
