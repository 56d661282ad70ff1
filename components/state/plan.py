"""Which computations the settings call for. A run lasts exactly as long as it is in the plan."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from bicolor.clusters.profile import stream_entropy_at
from bicolor.experiment import PLANTED, Outcome, Trial, stream_trial
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import DEGREE, EDGE_SIZE, InputError
from bicolor.landscape.atlas import stream_atlas
from bicolor.landscape.curve import LADDER, Curve
from bicolor.landscape.field_law import field_law
from bicolor.landscape.methods import stream_curve, stream_graph_curve, thresholds
from bicolor.landscape.phases import Bands, bands, full_bands
from bicolor.solvers.registry import ALGORITHMS
from bicolor.theory.thresholds import Thresholds

from ..serving.limits import MEMORY_BUDGET, PAGE_SHARE
from ..small.plan import small_requests
from .runs import Request
from .settings import Settings

ALL_K = range(int(EDGE_SIZE.low), int(EDGE_SIZE.high) + 1)
_WITH_CURVE = ("explore", "theory", "algorithms")
_SINGLE_GRAPH_LINKS = 40_000
_BYTES_PER_LINK, _BYTES_PER_FIELD = 48, 400


class Diagram(NamedTuple):
    """One K of the phase diagram, by each method."""

    thresholds: dict[str, Thresholds]
    bands: dict[str, Bands]


@dataclass(frozen=True)
class OwnData:
    """What the user has uploaded."""

    graph: Hypergraph | None = None
    name: str = ""
    wants_curve: bool = False
    table: Any = None  # of a sweep

    @functools.cached_property
    def ensemble(self) -> tuple[int, int] | None:
        """(K, L), if the regular ensemble's theory covers the hypergraph."""
        regular = self.graph and self.graph.regular
        return regular if regular and regular[0] in ALL_K and regular[1] <= DEGREE.high else None


def landscape_requests(settings: Settings, curve: Curve | None) -> dict[str, Request]:
    """``curve`` is the finished quadrature curve, if there is one. Sampling waits for it."""
    K, L, m, view = settings.K, settings.L, settings.m, settings.view
    requests = {
        "curve": Request(stream_curve, (K, L), quick=True),
        "point": Request(stream_curve, (K, L, (m,)), quick=True),
        "diagram": Request(_stream_diagram, ()),
    }
    if settings.pin:
        requests["pinned"] = Request(stream_curve, settings.pin, quick=True)
    if view == "phases":
        requests["atlas"] = Request(stream_atlas, (K,))
    if view == "theory":
        requests["law"] = Request(once, (field_law, K, L, m), quick=True)
    if view in _WITH_CURVE:
        for name in settings.overlays:
            arguments = (K, L, None, name, None, None, 1, "efficient", settings.Nm)
            requests[name] = Request(stream_curve, arguments, quick=True)
        if curve is not None and settings.method != "quadrature":
            requests |= _sampling_requests(settings, curve)
    return requests | small_requests(settings)


def _sampling_requests(settings: Settings, curve: Curve) -> dict[str, Request]:
    K, L, seed = settings.K, settings.L, settings.seed
    # Where no stable solution exists a population wanders for minutes, so those values of m are left out.
    ms = (1.0, *(p.m for p in curve.points if p.m in LADDER and p.status == "ok" and p.m != 1))
    if settings.method == "single-graph":
        try:
            N, size = settings.size(_SINGLE_GRAPH_LINKS)[0], settings.link_Np
        except InputError as error:
            return {"sampled": _refusal(str(error))}
        arguments = (K, L, ms, "single-graph", size, N, seed)
        request = Request(stream_curve, arguments, timed=True)
        return {"sampled": sized(request, "N", N, L * (8 * size + _BYTES_PER_LINK))}
    rest = ("population", settings.Np, None, seed, settings.sampler)
    wanted = {"sampled": ms} | ({} if settings.m in ms else {"sampled point": (settings.m,)})
    unasked = settings.method == "both"
    requests = {
        name: Request(stream_curve, (K, L, at, *rest), unasked=unasked, timed=True)
        for name, at in wanted.items()
    }
    return {name: sized(request, "N_p", settings.Np, _BYTES_PER_FIELD) for name, request in requests.items()}


def own_requests(settings: Settings, own: OwnData) -> dict[str, Request]:
    requests = {}
    if own.ensemble:
        requests["own ensemble"] = Request(stream_curve, own.ensemble, quick=True)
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
        return Trial(K, L, settings.size(planted=True)[0], PLANTED, seed)
    search = (algorithm, seed, settings.parameters(algorithm), settings.time_limit)
    if settings.view != "data":
        return Trial(K, L, settings.size(ALGORITHMS[algorithm].quick_links)[0], *search)
    if own.graph is None:
        raise InputError("Open a hypergraph first, or go to Explore for a random one.")
    return Trial(0, 0, own.graph.N, *search, graph=own.graph)


def trial_request(trial: Trial) -> Request:
    return _on_instance(trial, stream_trial, trial)


def distance_request(outcome: Outcome, d: float) -> Request:
    return _on_instance(
        outcome.trial, _stream_distance, outcome.trial, outcome.attempt.colouring.tobytes(), d
    )


def _on_instance(trial: Trial, function: Callable[..., Iterator[Any]], *arguments: Any) -> Request:
    if trial.graph is None:
        return sized(Request(function, arguments), "N", trial.N, _BYTES_PER_LINK * trial.L)
    request = Request(function, arguments, memory=_BYTES_PER_LINK * trial.N, remember=False)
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


def _stream_diagram() -> Iterator[dict[int, Diagram]]:
    rows: dict[int, Diagram] = {}
    for K in sorted(ALL_K, key=lambda K: abs(K - EDGE_SIZE.default)):
        paper, full = thresholds(K, "paper"), thresholds(K, "full")
        rows = rows | {
            K: Diagram({"paper": paper, "full": full}, {"paper": bands(paper), "full": full_bands(K)})
        }
        yield dict(sorted(rows.items()))


def once(function: Callable[..., Any], *arguments: Any) -> Iterator[Any]:
    yield function(*arguments)


def _refusal(message: str) -> Request:
    return Request(_refuse, (message,), quick=True)


def _refuse(message: str) -> Iterator[Any]:
    raise InputError(message)
