"""Where each algorithm stops: its chance of success against L, beside the thresholds."""

import functools
from html import escape
from typing import Any

from bicolor.pictures.frontier import strip_picture, success_picture
from bicolor.pictures.looks import title_of
from bicolor.pictures.words import fixed
from bicolor.success.estimate import Estimate, estimates
from bicolor.success.question import Question
from bicolor.success.search import Result

from ..state.bench import Bench
from ..state.feeds import phase_rows
from .cards import Content, card, muted, prose
from .theory import roots

_COLUMNS = ("algorithm", "L_half", "L_half_error", "status", "message", "frozen", "cut", "runs", "solved")


def _inputs(bench: Bench) -> list[Any]:
    found = bench.held.frontier
    return [found.results, found.question, found.error, bench.settings.compared, *roots(bench).values()]


@functools.lru_cache(8)
def _estimated(question: Question, results: tuple[Result, ...]) -> list[Estimate]:
    return [each for each in estimates(question, results) if each.runs] if results else []


def _tried(bench: Bench) -> list[Estimate]:
    found = bench.held.frontier
    return _estimated(found.question, found.results) if found.question else []


@card("Success against L", _inputs)
def _success(bench: Bench) -> Content:
    found, heading = bench.held.frontier, {"title": "Chance of finding a solution"}
    if found.question and not found.error and _tried(bench):
        return {**success_picture(found.question, _tried(bench), roots(bench))}
    if found.error or bench.settings.compared:
        return heading | {"message": found.error or "The first runs are under way…"}
    return heading | {
        "message": "Run each algorithm at several L, and find where half of its runs succeed.",
        "action": {"label": "Find the frontier", "set": {"compared": True}},
    }


@card("Frontiers among the phases", _inputs)
def _strip(bench: Bench) -> Content | None:
    if not (question := bench.held.frontier.question):
        return None
    if not (row := phase_rows(bench).get(question.K)):
        return {"title": "Where each stops, among the phases", "message": "Computing the thresholds…"}
    bands = [(band["from"], band["to"], band["phase"]) for band in row["spans"]["full"]]
    return {**strip_picture(question, _tried(bench), roots(bench), bands)}


@card("Frontiers", _inputs)
def _summary(bench: Bench) -> Content | None:
    def where(each: Estimate) -> str:
        return (
            muted("see below") if each.message else f"{fixed(each.L_half, 1)} ± {fixed(each.L_half_error, 1)}"
        )

    if not (tried := _tried(bench)):
        return None
    named: dict[str, list[str]] = {}
    for each in tried:
        if each.message:
            named.setdefault(each.message, []).append(title_of(each.algorithm))
    return {
        "title": "Frontiers",
        "footnote": "\n".join(f"{', '.join(names)}: {message}" for message, names in named.items()),
        "header": ("algorithm", "half succeed at L", "solved", "frozen"),
        "rows": [
            [
                prose(escape(title_of(each.algorithm))),
                where(each),
                f"{each.solved} of {each.runs}",
                each.frozen,
            ]
            for each in tried
        ],
        "records": [{name: getattr(each, name) for name in _COLUMNS} for each in tried],
        "facts": _success(bench).get("facts"),
    }
