"""Each view's controls, its first screen, and what lies below that."""

import functools
import json
from collections.abc import Mapping, Sequence
from typing import Any

from bicolor.landscape.point import LOWEST_STABLE_M

from ..settings import Settings
from ..teaching.lessons import TOUR, Lesson
from .parts import Part, button, every, first, part, row, second, setting, stack, when

Layout = dict[str, list[Part]]
TABS = {
    "Explore": ["explore"],
    "Theory": ["theory", "phases", "tables"],
    "Algorithms": ["algorithms", "frontier"],
    "Small instance": ["small", "exact"],
    "Your data": ["data"],
}
_REGULAR, _POISSON = {"ensemble": ["regular"]}, {"ensemble": ["poisson"]}
_SAMPLES = ["both", "population"]
_K, _L, _M = part("slider", "K"), first(part("L")), second(part("m", range=(LOWEST_STABLE_M, 3)))
_ENSEMBLE = [_K, _L, part("ensemble", "α")]
_PLAY = second(part("group", "", part("play"), part("pin", classes="extra"), classes="buttons"))
_CURVE = [*_ENSEMBLE, _M, _PLAY]
_POPULATION = when([setting("Np", when=_REGULAR), setting("laws", when=_POISSON)], method=_SAMPLES)
_METHOD = [
    setting("method"),
    *when([setting("sampler", when={"method": _SAMPLES})], **_REGULAR),
    *when([setting("link_Np", when={"method": ["single-graph"]})], **_REGULAR),
]
_N, _SEED = setting("N", hint="auto"), setting("seed")
_FINDER = [setting("algorithm"), button("Find a solution", "find")]
_INTRO = part(
    "intro",
    "Colour N variables with two colours, so that no constraint on K of them sees one colour only. "
    "Where do the solutions lie?",
    label="After Dall'Asta, Ramezanpour and Zecchina: ",
)
_PHASE, _COMPLEXITY, _BLOBS, _DIAGRAM = map(part, ("phase", "Complexity", "Solution space", "Phase diagram"))
_LAW = part("card", "Law of the cavity field", classes="lower")
_RUNS = [part("table", "Runs")]
_RUN_CARDS = ("Search", "Entropy against distance", "Whitening")
_RUN_PLOTS = row(*(part("plot", name, tall=15) for name in _RUN_CARDS), lower=True)


def _layout(controls: Sequence[Part], screen: Sequence[Part], more: Sequence[Part] = ()) -> Layout:
    return {"controls": [*controls], "screen": [*screen], "more": [*more]}


def _advanced(*parts: Part) -> Part:
    return part("folded", "", *parts, label="Advanced")


def _regular_only(what: str) -> Part:
    label = f"Stability and the paper's {what} are not computed for Poisson degrees."
    return part("text", label=label, classes="small muted", when=_POISSON)


def _search(tunings: Mapping[str, tuple[str, list[str]]], chosen_by: str, drawn: bool = True) -> list[Part]:
    """An algorithm's own parameters show while the setting ``chosen_by`` names it."""
    own = [
        part("fieldset", "", *map(setting, keys), label=title, when={chosen_by: [name]})
        for name, (title, keys) in tunings.items()
        if keys
    ]
    shared = [_SEED, setting("time_limit"), setting("d"), *own]
    clear = button("Clear the runs", "clear", when={"has_runs": [True]})
    return [_N, *shared, button("Plant a solution", "plant"), clear] if drawn else [*shared, clear]


def _searching(tunings: Mapping[str, tuple[str, list[str]]]) -> dict[str, Layout]:
    run = row(*(part("card", name, tall=15) for name in _RUN_CARDS))
    uploads = {
        what: part("pane", f"open {what}") for what in ("hypergraph", "solution", "workspace", "sweep")
    }
    own_search = _advanced(setting("link_Np"), *_search(tunings, "algorithm", drawn=False))
    return {
        "explore": _layout(
            [
                *_CURVE,
                *_POPULATION,
                part("rule"),
                *_FINDER,
                _advanced(*_METHOD, *_search(tunings, "algorithm")),
            ],
            [
                _INTRO,
                _PHASE,
                row(_COMPLEXITY | {"share": 1.67}, _BLOBS, share=1.43),
                row(_DIAGRAM | {"share": 0.7}, run, lower=True),
            ],
            _RUNS,
        ),
        "algorithms": _layout(
            [
                *_ENSEMBLE,
                setting("compare"),
                setting("runs"),
                second(button("Compare", "compare", "strong")),
                _advanced(*_search(tunings, "compare")),
            ],
            [
                _PHASE,
                row(part("plot", "Complexity", share=1.25, tall=24), part("table", "Summary"), share=1.6),
                _RUN_PLOTS,
            ],
            _RUNS,
        ),
        "data": _layout(
            [
                first(uploads["hypergraph"]),
                uploads["solution"] | {"when": {"has_graph": [True]}},
                uploads["workspace"],
                uploads["sweep"],
                *when([part("rule"), _FINDER[0], second(_FINDER[1]), own_search], has_graph=[True]),
            ],
            [
                row(part("table", "Sweep"), share=1.5),
                row(
                    part("pane", "Your hypergraph", classes="card own"),
                    part("plot", "Complexity of your hypergraph", share=1.2),
                    share=1.5,
                ),
                _RUN_PLOTS,
            ],
            _RUNS,
        ),
    }


_FIXED = {
    "theory": _layout(
        [
            *_CURVE,
            *_POPULATION,
            *when([setting("overlays"), setting("Nm", when={"overlays": ["interpolation"]})], **_REGULAR),
            _regular_only("approximations"),
            _advanced(*_METHOD, _N | {"when": {"method": ["single-graph"]}}, _SEED),
        ],
        [
            _PHASE,
            row(
                _COMPLEXITY | {"share": 1.67},
                stack(part("Stability against m"), _LAW),
                share=2.4,
            ),
            row(*(part("against m", name) for name in ("s", "sigma", "F", "frozen")), lower=True),
        ],
    ),
    "phases": _layout(
        [
            *_ENSEMBLE,
            second(part("play")),
            *when([setting("thresholds"), setting("large_K")], **_REGULAR),
            _regular_only("thresholds"),
        ],
        [
            _PHASE,
            row(
                stack(_DIAGRAM | {"share": 2.4}, part("Phases of one K", classes="lower")),
                part("card", "Map of the complexity", tall=24),
            ),
        ],
    ),
    "tables": _layout(
        [first(_K), part("ensemble"), _regular_only("tables")],
        [
            part(
                "group",
                "",
                *(part("table", name) for name in ("Thresholds", "Tables I and II", "Stability")),
                part("table", "Poisson thresholds"),
                classes="flowing",
            )
        ],
    ),
    "frontier": _layout(
        [
            first(_K),
            part("ensemble"),
            *map(setting, ("contenders", "frontier_N", "budget", "frontier_runs", "seed")),
            second(
                button("Find the frontier", "", "strong", set={"compared": True}, when={"compared": [False]})
            ),
        ],
        [
            part(
                "text",
                "Every algorithm stops somewhere.",
                label="Each gets the same N and the same time. The paper finds that annealing stops at L_r, "
                "and that reinforcement passes it. Small N and short runs move every frontier.",
                classes="sentence",
            ),
            row(part("plot", "Success against L", share=1.7, tall=22), part("table", "Frontiers"), share=1.7),
            row(part("plot", "Frontiers among the phases", tall=16), lower=True),
        ],
    ),
    "small": _layout(
        [
            setting("dynamics", set={"small_step": 0}),
            second(part("stepping", when={"dynamics": ["wp", "bp", "whitening", "population"]})),
            part("slider", "small_K"),
            first(part("slider", "small_L")),
            part("slider", "small_N"),
            part("slider", "m", label="m: weighs new fields", range=(0, 3), step=0.05)
            | {"when": {"dynamics": ["population"]}},
            part("variables", when={"dynamics": ["flip", "wp", "bp", "whitening"]}),
            _SEED,
        ],
        [part("step sentence"), row(part("Factor graph"))],
    ),
    "exact": _layout(
        [
            first(part("M")),
            second(part("play M")),
            part("slider", "exact_K"),
            part("slider", "exact_N"),
            setting("cluster"),
            _SEED,
        ],
        [
            part(
                "text",
                "Real clusters.",
                label="Every solution is counted, and single flips join them. So small an instance only "
                "hints at the large-N picture: no transition is sharp.",
                classes="sentence caveat",
            ),
            row(part("card", "Clusters"), part("card", "Frozen variables"), share=1.25),
            row(
                part("card", "Clusters as constraints are added", tall=16),
                part("card", "Exact s(d)"),
                lower=True,
            ),
        ],
    ),
}
OFFLINE = _layout(_CURVE, [_INTRO, _PHASE, row(_COMPLEXITY | {"share": 1.5}, stack(_BLOBS, _DIAGRAM))])


def _slide(lesson: Lesson, layout: Layout) -> Layout:
    """The pictures that a step speaks of, with the controls that it mentions."""
    everything = every(each for region in layout.values() for each in region)
    parts = {each["name"] or each.get("label") or each["kind"]: each for each in everything}
    names = lesson.slide if parts.keys() >= set(lesson.slide) else Lesson.slide  # offline there are no runs
    pictures = [parts[name] | {"share": 1} for name in names]
    pictures[0]["share"] = 1 if pictures[-1]["kind"] == "table" else 1.3
    controls = [(second if place else first)(parts[name]) for place, name in enumerate(lesson.controls)]
    return _layout(controls, [row(*pictures) | {"classes": "row slide"}])


def layouts(settings: Settings, own_views: Sequence[str] = (), offline: bool = False) -> dict[str, Layout]:
    """By view. A slide goes by its view and its step, as in "explore 3"."""
    titles = {value: title for title, value in settings.param.algorithm.names.items()}
    return _layouts(tuple(titles.items()), tuple(settings.tunable()), tuple(own_views), offline)


@functools.lru_cache(16)
def _layouts(
    titles: tuple[tuple[str, str], ...], tunable: tuple[str, ...], own_views: tuple[str, ...], offline: bool
) -> dict[str, Layout]:
    tunings = {name: (title, [k for k in tunable if k.startswith(f"{name}.")]) for name, title in titles}
    found = {"explore": OFFLINE} if offline else _searching(tunings) | _FIXED
    for title in own_views:
        found[title] = _layout(_CURVE[:4], [part("pane", f"view {title}", classes="card guest")])
    for lesson in TOUR:
        if (view := lesson.settings.get("view", "explore")) in found and (lesson.text or not offline):
            found[f"{view} {lesson.number}"] = _slide(lesson, found[view])
    return found


def schema(settings: Settings, own_views: Sequence[str] = (), offline: bool = False) -> str:
    """All that the browser needs to build this lab's controls and views."""
    tabs = [*TABS.items(), *((title, [title]) for title in own_views)]
    found: dict[str, Any] = {"tabs": tabs, "layouts": layouts(settings, own_views, offline)}
    return json.dumps(settings.declarations() | found, separators=(",", ":"))
