"""The cards of the theory and of exact enumeration that are drawn once for each result."""

import functools
import json
from collections.abc import Callable
from typing import Any

from bicolor.pictures import census
from bicolor.pictures.theory import law_picture, map_picture, map_records

from ..state.bench import Bench
from ..state.feeds import phase_rows
from .cards import Content, card

KEPT = {"kept": True}  # leaves the last picture on show, dimmed, until there is a new one


def _waiting(bench: Bench, name: str, title: str, message: str) -> Content:
    error = bench.state(name).error
    return {"title": title, "message": error or message} | ({} if error else KEPT)


def roots(bench: Bench) -> dict[str, float]:
    """The thresholds of the chosen K, once they have been computed."""
    row = phase_rows(bench).get(bench.settings.K)
    return row["named"]["full"] if row else {}


@card("Law of the cavity field", lambda bench: [bench.state("law")])
def _law(bench: Bench) -> Content:
    if not (law := bench.state("law").snapshot):
        return _waiting(bench, "law", "Law of the cavity field", "Computing the law…")
    at = {"K": bench.settings.K, "L": bench.settings.L}
    return {
        **law_picture(law),
        "at": at | {"family": bench.settings.ensemble},
        "facts": at | {"method": "quadrature"},
    }


@functools.lru_cache(16)
def _drawn_map(text: str, thresholds: tuple[tuple[str, float], ...]) -> Content:
    record = json.loads(text)
    return {**map_picture(record, dict(thresholds)), "records": lambda: map_records(record, dict(thresholds))}


@card("Map of the complexity", lambda bench: [bench.state("map"), *roots(bench).values()])
def _map(bench: Bench) -> Content:
    if not (text := bench.state("map").snapshot):
        return _waiting(
            bench, "map", f"Where the clusters are, at K = {bench.settings.K}", "Computing the map…"
        )
    return _drawn_map(text, tuple(roots(bench).items()))


def _enumerated(name: str, run: str, picture: Callable[[Any], Any], message: str = "") -> None:
    """With no cluster to show, only the cards that have a message stay, to say why."""

    @card(name, lambda bench: [bench.state(run)])
    def draw(bench: Bench) -> Content | None:
        settings, state = bench.settings, bench.state(run)
        facts = {"K": settings.exact_K, "L": None, "N": settings.exact_N, "M": settings.exact_M, "N_p": None}
        if not state.snapshot or state.error:
            return _waiting(bench, run, name, message or "…") if message or not state.error else None
        found = {**picture(state.snapshot), "facts": facts | {"method": "enumeration"}}
        return found if message or "layers" in found else None


_enumerated("Clusters", "census", census.cluster_picture, "Enumerating the solutions…")
_enumerated("Frozen variables", "census", census.pattern_picture)
_enumerated("Exact s(d)", "census", census.distance_picture)
_enumerated("Clusters as constraints are added", "growth", census.growth_picture, "Adding constraints…")
