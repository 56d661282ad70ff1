"""A whole workspace in one file: gzipped JSON with a format version. See docs/page.md.

Every field is named here, so that a change to a class cannot change the format unnoticed.
"""

import contextlib
import gzip
import json
import math
import operator
from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, get_args

import numpy as np

from bicolor.clusters.analysis import Analysis
from bicolor.clusters.local_bp import DistancePoint
from bicolor.clusters.profile import Profile
from bicolor.clusters.whitening import whiten
from bicolor.custom.base import Custom
from bicolor.ensemble import ensemble_of, family_of
from bicolor.experiment import PLANTED, UPLOADED, Drawn, Outcome, Trial
from bicolor.formats.limits import Limits
from bicolor.formats.text import decode
from bicolor.hypergraph import Hypergraph, subgraph
from bicolor.inputs import MAX_LINKS, InputError, choose
from bicolor.landscape.curve import Branch, Curve
from bicolor.landscape.point import Point, Status
from bicolor.solvers.attempt import OUT_OF_TIME, Attempt
from bicolor.solvers.driver import stream_search
from bicolor.solvers.protocol import Conflict
from bicolor.solvers.registry import ALGORITHMS

KIND = "bicolor workspace"
VERSIONS = (1, 2, 3)  # 3 adds signs, proofs and users' algorithms, and is written only if there are any
_SIGNS = {0: 1, 1: -1}
_PROOF_SECONDS = 30.0
_ARRAYS = ("signs", "places", "lines")  # of a hypergraph, stored where it has them
_POINT = ("m", "s", "sigma", "frozen", "s_error", "sigma_error", "F_error", "frozen_error")


@dataclass(frozen=True)
class Workspace:
    settings: Mapping[str, str]
    curves: Mapping[str, Curve] = field(default_factory=dict)
    runs: tuple[Outcome, ...] = ()
    hypergraph: Hypergraph | None = None  # the one that the user has open
    name: str = ""  # of its file


def workspace_bytes(workspace: Workspace) -> bytes:
    own = (workspace.hypergraph, *(run.trial.graph for run in workspace.runs))
    graphs = {graph: place for place, graph in enumerate(dict.fromkeys(filter(None, own)))}
    newer = any(graph.signed for graph in graphs) or any(
        run.attempt.impossible or run.trial.algorithm == "exact" or isinstance(run.trial.algorithm, Custom)
        for run in workspace.runs
    )
    document = {
        "kind": KIND,
        "version": 3 if newer else 2,
        "settings": dict(workspace.settings),
        "curves": {name: _write_curve(curve) for name, curve in workspace.curves.items()},
        "hypergraphs": list(map(_write_hypergraph, graphs)),
        "open": workspace.hypergraph and {"hypergraph": 0, "name": workspace.name},
        "runs": [
            _write_run(run) | {"hypergraph": run.trial.graph and graphs[run.trial.graph]}
            for run in workspace.runs
        ],
    }
    return gzip.compress(json.dumps(document, allow_nan=False).encode(), compresslevel=3, mtime=0)


def parse_workspace(data: bytes, max_links: int = MAX_LINKS) -> Workspace:
    """Every colouring is checked against its hypergraph again, and whitened again. So is every proof."""
    return deque(stream_workspace(data, max_links), 1)[0]


def stream_workspace(data: bytes, max_links: int = MAX_LINKS) -> Iterator[Workspace]:
    """The workspace with ever more of its runs, since each may have a large hypergraph to draw."""
    text = decode(data, Limits(max_links))[0]
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        if KIND in text:
            raise InputError(f"The workspace is damaged: it is not valid JSON. {error}.") from None
        document = None
    if not isinstance(document, dict) or document.get("kind") != KIND:
        raise InputError("This file is no bicolor workspace.")
    if document.get("version") not in VERSIONS:
        found = json.dumps(document.get("version"))[:20]
        raise InputError(
            f"The workspace has format version {found}, and this bicolor reads versions 1 to {VERSIONS[-1]}."
        )
    try:
        if document["version"] == 1:
            _migrate_version_1(document)
        graphs = [_read_hypergraph(graph, max_links) for graph in document["hypergraphs"]]
        opened = document["open"]
        workspace = Workspace(
            {str(key): str(value) for key, value in document["settings"].items()},
            {str(name): _read_curve(curve) for name, curve in document["curves"].items()},
            (),
            graphs[opened["hypergraph"]] if opened else None,
            str(opened["name"]) if opened else "",
        )
        yield workspace
        for run in document["runs"]:
            for outcome in _read_run(run, graphs, max_links):  # noqa: B007
                yield workspace
            yield (workspace := replace(workspace, runs=(*workspace.runs, outcome)))
    except KeyError as error:
        raise InputError(f"The workspace is damaged: {error} is missing.") from None
    except (ValueError, TypeError, IndexError, AttributeError, OverflowError) as error:
        raise InputError(f"The workspace is damaged: {error}") from None


def _migrate_version_1(document: dict[str, Any]) -> None:
    """It knew the regular ensemble and the frozen start only."""
    for curve in document["curves"].values():
        curve.update(ensemble="regular", branch="frozen")
    for run in document["runs"]:
        run.update(ensemble="regular")


def _read_ensemble(record: dict[str, Any]) -> tuple[int, float, str]:
    kind = family_of(record["ensemble"])
    return int(record["K"]), (int if kind.degree.integer else float)(record["L"]), kind.family


def _write_curve(curve: Curve) -> dict[str, Any]:
    points = [
        {name: x if math.isfinite(x := getattr(p, name)) else None for name in _POINT} | {"status": p.status}
        for p in curve.points
    ]
    return {
        "K": curve.K,
        "L": curve.L,
        "ensemble": curve.family,
        "method": curve.method,
        "branch": curve.branch,
        "m_f": curve.m_f,
        "m_s": curve.m_s,
        "points": points,
        **({"breaks": curve.breaks} if curve.breaks else {}),
    }


def _read_curve(curve: dict[str, Any]) -> Curve:
    def point(values: dict[str, Any]) -> Point:
        numbers = {name: math.nan if values[name] is None else float(values[name]) for name in _POINT}
        if not math.isfinite(numbers["m"]):
            raise InputError("a point of a curve has no m.")
        status: Any = choose("status", values["status"], get_args(Status))
        return Point(status=status, **numbers)

    m_f, m_s = (None if curve[name] is None else float(curve[name]) for name in ("m_f", "m_s"))
    points = tuple(map(point, curve["points"]))
    K, L, family = _read_ensemble(curve)
    branch: Any = choose("branch", curve["branch"], get_args(Branch))
    breaks = tuple(map(float, curve.get("breaks", ())))
    return Curve(K, L, str(curve["method"]), points, m_f, m_s, 1.0, branch, family, breaks)


def _write_hypergraph(graph: Hypergraph) -> dict[str, Any]:
    return {
        "N": graph.N,
        "edges": list(graph.edges()),
        "names": graph.names,
        "edge_names": graph.edge_names,
        "empty_edges": graph.empty_edges,
        "notes": graph.notes,
        **{name: values.tolist() for name in _ARRAYS if (values := getattr(graph, name)) is not None},
    }


def _read_hypergraph(graph: dict[str, Any], max_links: int) -> Hypergraph:
    if not 0 <= (N := int(graph["N"])) <= max_links or sum(map(len, graph["edges"])) > max_links:
        raise InputError(f"a hypergraph is beyond the limit of {max_links} links.")
    bare = Hypergraph.from_edges(graph["edges"], N)
    if "signs" in graph:  # a hyperedge may then hold a vertex twice, once with each sign
        signs = iter(graph["signs"])
        if len(graph["signs"]) != sum(map(len, graph["edges"])):
            raise InputError("a hypergraph has the wrong number of signs.")
        bare = Hypergraph.from_clauses(
            [[_SIGNS[next(signs)] * (v + 1) for v in edge] for edge in graph["edges"]], N
        )
    places, lines = (np.array(graph[key], np.int64) if key in graph else None for key in ("places", "lines"))
    if any(values is not None and values.shape != (bare.M,) for values in (places, lines)):
        raise InputError("a hypergraph has the wrong number of places or lines.")
    names, edge_names = (
        tuple(map(str, graph[key])) if graph[key] else None for key in ("names", "edge_names")
    )
    if (names and len(names) != N) or (edge_names and len(edge_names) != bare.M):
        raise InputError("a hypergraph has the wrong number of labels.")
    notes = tuple(map(str, graph["notes"]))
    labels: dict[str, Any] = {
        "names": names,
        "edge_names": edge_names,
        "notes": notes,
        "places": places,
        "lines": lines,
    }
    return replace(bare, empty_edges=int(graph["empty_edges"]), **labels)


def _write_run(run: Outcome) -> dict[str, Any]:
    trial, attempt, profile = run.trial, run.attempt, run.analysis and run.analysis.profile
    ensemble = trial.ensemble
    return {
        "K": ensemble.K if ensemble else 0,
        "L": ensemble.L if ensemble else 0,
        "N": trial.N,
        "algorithm": trial.name,
        **({"code": trial.algorithm.code} if isinstance(trial.algorithm, Custom) else {}),
        "seed": trial.seed,
        "time_limit": trial.time_limit,
        **{name: getattr(attempt, name) for name in ("violated", "sweeps", "seconds", "stage", "failure")},
        **({"timed_out": True} if attempt.timed_out else {}),
        **({"conflict": attempt.conflict._asdict()} if attempt.conflict else {}),
        "ensemble": ensemble.family if ensemble else "regular",
        "parameters": dict(trial.parameters) | ({"beta_step": run.beta_step} if run.beta_step else {}),
        "colouring": (attempt.colouring + ord("0")).tobytes().decode(),
        "trace": run.trace,
        "profile": profile and {"points": profile.points, "ending": profile.ending},
    }


def _read_run(run: dict[str, Any], graphs: list[Hypergraph], max_links: int) -> Iterator[Outcome]:
    """The last snapshot is the run. The others are pauses while its proof is checked."""
    colouring = np.frombuffer(run["colouring"].encode(), np.uint8) - ord("0")
    algorithm: str | Custom
    if "code" in run:
        algorithm = Custom(str(run["algorithm"]), str(run["code"]))
    else:
        algorithm = choose("algorithm", run["algorithm"], (*ALGORITHMS, PLANTED, UPLOADED))
    trial = Trial(
        Drawn(ensemble_of(run["K"], run["L"], run["ensemble"]), int(run["N"]))
        if run["hypergraph"] is None
        else graphs[run["hypergraph"]],
        algorithm,
        int(run["seed"]),
        parameters=tuple((str(name), value + 0) for name, value in run["parameters"].items()),
        time_limit=float(run["time_limit"]),
        colouring=colouring.tobytes() if algorithm == UPLOADED else b"",
    )
    if max_links < trial.links:
        raise InputError(f"a run has {trial.links} links, and the limit is {max_links}.")
    graph = trial.hypergraph()
    if (violated := graph.violated(colouring)) != run["violated"]:
        raise InputError(f"a colouring violates {violated} constraints, and not the number stored with it.")
    figures = float(run["sweeps"]), float(run["seconds"]), str(run["stage"])
    failure = str(run["failure"])
    timed_out = bool(run.get("timed_out", failure == OUT_OF_TIME.format(trial.time_limit)))
    attempt = Attempt(colouring, violated, violated, *figures, not violated, failure, timed_out)
    analysis = None
    if profile := run["profile"]:
        points = tuple(DistancePoint(*map(float, point)) for point in profile["points"])
        analysis = Analysis(0, whiten(graph, colouring), Profile(graph.N, points, str(profile["ending"])))
    yield (outcome := Outcome(trial, attempt, tuple((float(x), int(y)) for x, y in run["trace"]), analysis))
    if (single := np.flatnonzero(graph.sizes == 1)).size:
        yield replace(outcome, attempt=replace(attempt, conflict=Conflict((int(single[0]),), True)))
    elif "conflict" in run:
        yield from (replace(outcome, attempt=each) for each in _proved(graph, attempt, run["conflict"]))


def _proved(graph: Hypergraph, attempt: Attempt, stored: dict[str, Any]) -> Iterator[Attempt]:
    """A file's word is no proof, so its conflict is searched again."""
    edges = tuple(sorted(set(map(operator.index, stored["edges"]))))
    if not edges or edges[0] < 0 or edges[-1] >= graph.M:
        raise InputError("a conflict names hyperedges that its hypergraph does not have.")
    with contextlib.closing(stream_search(subgraph(graph, edges), "exact", 1, _PROOF_SECONDS)) as search:
        for found in search:
            if found.solved:
                raise InputError("the hyperedges of a conflict have a colouring.")
            if found.impossible:
                yield replace(attempt, conflict=Conflict(edges, bool(stored["minimal"])))
                return
            yield replace(attempt, failure=f"its proof could not be repeated within {_PROOF_SECONDS:g} s")
