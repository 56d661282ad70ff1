"""The cards of searches: one run's pictures, the solutions on Σ(s), and the tables of all runs."""

from collections.abc import Callable
from html import escape
from typing import Any

from bicolor.ensemble import Ensemble
from bicolor.experiment import Outcome, Trial, summarise
from bicolor.pictures.complexity import curve_picture, solution_layers
from bicolor.pictures.looks import look_of, title_of
from bicolor.pictures.runs import profile_picture, search_picture, whitening_picture
from bicolor.pictures.words import fixed, whole

from ..state.bench import Bench
from ..state.family import extent
from ..state.feeds import curve_of
from ..state.status import status_of
from .branches import with_branches
from .cards import Content, card, pick, prose


def inputs(bench: Bench) -> list[Any]:
    return [*finished_inputs(bench), _is_awaited(bench), bench.state("distance"), *bench.searches().values()]


def _is_awaited(bench: Bench) -> bool:
    """Whether a step's own search has yet to start. No other run may stand in for it."""
    step, waiting = bench.settings.step, bench.held.waiting
    unasked = step != bench.held.step  # a browser sends a step's settings, and only then asks for its runs
    return bool(step and (unasked or (waiting and not waiting.keys() & bench.searches().keys())))


def finished_inputs(bench: Bench) -> list[Any]:
    settings, held = bench.settings, bench.held
    place = settings.K, settings.L, settings.ensemble, settings.view, held.own.graph
    return [*place, bench.featured()[0], *held.outcomes]


def _solved_inputs(bench: Bench) -> list[Any]:
    return [*finished_inputs(bench), bench.state("curve").snapshot]


def _called(ensemble: Ensemble) -> str:
    return f"K = {ensemble.K}, {'Poisson ' * (ensemble.family == 'poisson')}L = {ensemble.L:g}"


def _place(trial: Trial) -> dict[str, Any]:
    return {name: getattr(trial.ensemble, name, None) for name in ("K", "L", "family")}


def facts_of(bench: Bench, trial: Trial) -> dict[str, Any]:
    """A run's own origin, whatever the settings are now."""
    K, L, family = _place(trial).values()
    facts = {"K": K, "L": L, "method": trial.name, "N_p": None, "seed": trial.seed, "N": trial.N}
    return facts | {"ensemble": family} | ({"file": name} if (name := bench.name_of(trial)) else {})


def _shown(bench: Bench, has: Callable[[Outcome], Any] = bool) -> Outcome | None:
    """The featured search if it has what a card needs. Otherwise an earlier one that has."""
    if _is_brief(bench) and _is_awaited(bench):
        return None
    own = bench.settings.view == "data"
    fitting = {
        n: each for n, each in bench.searches().items() if has(each) and own != bool(each.trial.ensemble)
    }
    here = [number for number, each in fitting.items() if bench.is_here(each.trial)]
    return fitting.get(bench.best(here or fitting))


def _whose(bench: Bench, outcome: Outcome, picture: Any) -> Content:
    """The picture, saying whose run it shows. It is dimmed unless that is the featured one."""
    trial, featured = outcome.trial, outcome is bench.featured()[1]
    here = bench.is_here(trial)
    origin = "an earlier run" if here and not featured else ""
    if trial.ensemble and not here:
        origin = f"last run, at {_called(trial.ensemble)}"
    return picture | {
        "detail": "; ".join(filter(None, (picture.get("detail"), origin))),
        "file": "" if here else bench.name_of(trial),
        "dim": not featured and "layers" in picture,
        "at": trial.ensemble and _place(trial),
        "facts": facts_of(bench, trial) | picture.get("facts", {}),
    }


def _has_profile(outcome: Outcome) -> bool:
    profile = outcome.analysis and outcome.analysis.profile
    return bool(profile and (profile.points or profile.ending))


def _whitened(outcome: Outcome) -> bool:
    return outcome.frozen_variables is not None


def _is_brief(bench: Bench) -> bool:
    """Explore has room for two of a run's three pictures."""
    return bool(bench.settings.view == "explore")


@card("Search", lambda bench: [*inputs(bench), not _shown(bench) and status_of(bench)["text"]])
def _search(bench: Bench) -> Content | None:
    settings, outcome = bench.settings, _shown(bench)
    past_the_end = settings.view != "data" and extent(settings.K, settings.ensemble)["L_s"] < settings.L
    if outcome:
        hidden = _is_brief(bench) and _whitened(outcome)
        return None if hidden else _whose(bench, outcome, search_picture(outcome, past_the_end))
    if settings.view == "algorithms" or (settings.view == "data" and bench.held.own.graph is None):
        return None
    if bench.held.waiting:
        return {"title": "Search", "message": status_of(bench)["text"]}
    if past_the_end:
        return {"title": "Search", "message": "Past L_s a large hypergraph has no solution to find. Lower L."}
    return {
        "title": "Search",
        "message": "Search one hypergraph, and see which kind of cluster its solution lies in.",
        "action": {"label": "Find a solution", "send": {"kind": "find"}},
    }


@card("Entropy against distance", inputs)
def _profile(bench: Bench) -> Content | None:
    if not ((outcome := _shown(bench, _has_profile)) and outcome.analysis):
        return None
    featured, distance = outcome is bench.featured()[1], bench.state("distance")
    others = [
        (each.trial.name, each.analysis)
        for each in bench.searches_here().values()
        if featured and each is not outcome and each.analysis and _has_profile(each)
    ]
    asked = (bench.settings.d, distance.snapshot) if featured and distance.done else None
    return _whose(bench, outcome, profile_picture(outcome.analysis, others, asked))


@card("Whitening", inputs)
def _whitening(bench: Bench) -> Content | None:
    outcome, newest = _shown(bench, _whitened), _shown(bench)
    if not (outcome and outcome.analysis) or (_is_brief(bench) and newest and not _whitened(newest)):
        return None
    return _whose(bench, outcome, whitening_picture(outcome.analysis, outcome.trial.N))


def finished_here(bench: Bench) -> dict[int, Outcome]:
    return {number: each for number, each in bench.held.outcomes.items() if bench.is_here(each.trial)}


@card("solutions", finished_inputs)
def _solutions(bench: Bench) -> Content:
    """What the browser lays over its own Σ(s), and over its schematic."""
    settings, (number, shown) = bench.settings, bench.featured()
    found = {"K": settings.K, "L": settings.L, "family": settings.ensemble, "featured": None}
    if shown and shown.s_star is not None:
        frozen, how = bool(shown.frozen_variables), "planted" if shown.trial.name == "planted" else "found"
        legend = f"{how}: {'a frozen' if frozen else 'an unfrozen'} solution"
        found["featured"] = {
            "s": shown.s_star,
            "frozen": frozen,
            "legend": legend,
            **look_of(shown.trial.name),
        }
    return found | {"layers": solution_layers(finished_here(bench), number)}


@card("Complexity", _solved_inputs)
def _landscape(bench: Bench) -> Content:
    if not (traced := bench.state("curve").snapshot):
        return {"title": "Σ(s)", "message": bench.state("curve").error or "Computing Σ(s)…"}
    curve = curve_of(traced)
    at = {"K": curve.K, "L": curve.L, "family": curve.family}
    picture = curve_picture(curve, None, finished_here(bench), bench.featured()[0])
    return {**with_branches(picture, traced), "at": at}


def _bound(outcome: Outcome) -> str:
    profile = outcome.analysis and outcome.analysis.profile
    return "≥" if outcome.s_star is not None and profile and not profile.reached_maximum else ""


def _record(bench: Bench, outcome: Outcome) -> dict[str, Any]:
    trial, attempt, profile = outcome.trial, outcome.attempt, outcome.analysis and outcome.analysis.profile
    facts = facts_of(bench, trial)
    return {name: facts.get(name) for name in ("file", "ensemble", "K", "L", "N")} | {
        "algorithm": trial.name,
        "seed": trial.seed,
        "seconds": attempt.seconds,
        "bound": _bound(outcome),
        "s*": outcome.s_star,
        "summed s": profile and profile.s_summed,
        "frozen variables": outcome.frozen_variables,
        "result": "solved and verified"
        if attempt.solved
        else f"{whole(attempt.violated)} violated: {attempt.failure}",
        "method": trial.name,
        "N_p": None,
    }


@card("Runs", finished_inputs)
def _runs(bench: Bench) -> Content | None:
    runs, featured = dict(sorted(bench.held.outcomes.items(), reverse=True)), bench.featured()[0]

    def cells(number: int, outcome: Outcome) -> list[Any]:
        trial, record, whitening = (
            outcome.trial,
            _record(bench, outcome),
            outcome.analysis and outcome.analysis.whitening,
        )
        frozen = (
            whitening
            and whitening.frozen_variables
            and f"frozen ({whole(whitening.frozen_variables)} variables)"
        )
        return [
            pick(
                escape(_called(trial.ensemble) if trial.ensemble else record["file"]),
                number == featured,
                run=number,
            ),
            whole(trial.N),
            escape(title_of(trial.name)),
            trial.seed,
            fixed(record["seconds"], 2),
            *(f"{record['bound']} {fixed(record[name])}" for name in ("s*", "summed s")),
            frozen or (f"unfrozen ({len(whitening.fractions)} rounds)" if whitening else "–"),
            prose(escape(record["result"])),
        ]

    header = (
        "hypergraph",
        "N",
        "algorithm",
        "seed",
        "seconds",
        "s*",
        "s summed over d",
        "whitening",
        "result",
    )
    return (
        {
            "title": "Runs",
            "detail": "click one to show it",
            "header": header,
            "rows": [cells(*run) for run in runs.items()],
            "records": lambda: [_record(bench, outcome) for outcome in runs.values()],
            "facts": {"method": None, "N_p": None},
        }
        if runs
        else None
    )


@card("Summary", lambda bench: [*finished_inputs(bench), bool(bench.held.waiting)])
def _summary(bench: Bench) -> Content:
    runs = finished_here(bench).values()
    bounds = {each.trial.name for each in runs if _bound(each)}
    records: list[dict[str, Any]] = [
        {name: getattr(each, name) for name in ("algorithm", "runs", "solved")}
        | {"bound": "≥" * (each.algorithm in bounds), "mean s*": each.s_mean, "spread": each.s_spread}
        | {"frozen": each.frozen, "median seconds": each.seconds}
        for each in summarise(runs)
    ]
    return {
        "title": f"Algorithms at {_called(bench.ensemble)}",
        "detail": "times are medians" if records else "",
        "message": "Searching…" if bench.held.waiting else "Tick some algorithms, and press “Compare”.",
        "header": ("algorithm", "solved", "mean\xa0s*", "spread", "frozen", "seconds"),
        "rows": [
            [
                prose(escape(title_of(name))),
                f"{solved} of {count}",
                f"{bound} {fixed(s)}",
                fixed(spread),
                frozen,
                fixed(seconds, 2),
            ]
            for name, count, solved, bound, s, spread, frozen, seconds in map(dict.values, records)
        ],
        "records": records,
        "facts": {"method": "comparison", "N_p": None},
    }
