"""The user's own hypergraph, and a sweep's table."""

import html

import panel as pn

from bicolor.landscape.curve import Curve

from ..state.lab import Lab
from ..widgets import style
from .chart import Chart, padded
from .marks import DETAILS, TIPS, details, error_bars
from .view import View, text_pane


class OwnSummary(View):
    topics = ("own",)

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab)
        self.panel = text_pane(css_classes=["own"], styles={"overflow-y": "auto", "font-size": "0.92em"})

    def draw(self) -> None:
        own = self.lab.own
        if (graph := own.graph) is None:
            self.panel.object = (
                "<p>Open a hypergraph: hMETIS (.hgr), DIMACS (.cnf), HIF (.json), or one hyperedge a "
                "line, each "
                "also gzipped. “Find solutions” then searches it with the chosen algorithm.</p>"
            )
            return
        if own.ensemble:
            theory = "It is ({},{})-regular, so the ensemble's Σ(s) applies if it is also random.".format(
                *own.ensemble
            )
        else:
            theory = "The regular ensemble's theory does not apply: that needs one K from 3 to 10, and one L."
        notes = [
            theory,
            "Its own Σ(s) and s(d) assume few short loops.",
            *(n[:1].upper() + n[1:] for n in graph.notes),
        ]
        sizes = f" of {graph.sizes.min()} to {graph.sizes.max()} vertices" if graph.M else ""
        self.panel.object = (
            f"<p><b>{html.escape(own.name)}</b>: {graph.N} vertices, {graph.M} hyperedges{sizes}.</p>"
            f"<ul>{''.join(f'<li>{html.escape(note)}</li>' for note in notes)}</ul>"
        )


class OwnComplexity(Chart):
    name = "Complexity of your hypergraph"
    topics = ("own", "own curve", "own ensemble", "outcomes")

    def __init__(self, lab: Lab) -> None:
        super().__init__(
            lab, r"$$\text{cluster entropy } s$$", r"$$\text{complexity } \Sigma$$", "bottom_left"
        )
        orange = {"marker": "square", "line_color": style.ORANGE, "size": 8, "line_width": 1.5}
        self.layer("ensemble", "multi_line", "regular ensemble", line_color=style.CURVE, line_width=2)
        self.layer("error bars", "segment", line_color=style.ORANGE)
        self.layer("frozen", "scatter", "frozen", DETAILS, fill_color=style.ORANGE, **orange)
        self.layer("unfrozen", "scatter", "unfrozen", DETAILS, fill_color=None, **orange)
        self.layer("unconverged", "scatter", "unconverged", DETAILS, marker="x", color=style.GREY, size=8)
        self.layer("trivial", "scatter", "one cluster", DETAILS, marker="hex", color=style.GREEN, size=14)
        self.layer("solutions", "scatter", "s* of solutions", marker="star", color=style.RED, size=13)
        self.hover(("frozen", "unfrozen", "unconverged", "trivial"), TIPS)

    def draw(self) -> None:
        lab, empty = self.lab, Curve(0, 0, "")
        own, ensemble = lab.snapshot("own curve") or empty, lab.snapshot("own ensemble") or empty
        points = [p for p in own.points if p.status != "unresolved"]
        for layer in ("frozen", "unfrozen", "unconverged", "trivial"):
            kinds = (p.status if p.status != "ok" else "frozen" if p.frozen else "unfrozen" for p in points)
            self.fill(
                layer, ((p.s, p.sigma, *details(p)) for p, k in zip(points, kinds, strict=True) if k == layer)
            )
        self.fill("error bars", error_bars(points))
        self.fill("ensemble", (([p.s for p in run], [p.sigma for p in run]) for run in ensemble.branches()))
        points += [p for run in ensemble.branches() for p in run]
        found = [s for outcome in lab.outcomes_here() if points and (s := outcome.s_star) is not None]
        self.fill("solutions", ((s, own.sigma_at(s) or ensemble.sigma_at(s) or 0) for s in found))
        x, y = (
            padded([0, *found, *(p.s for p in points)], 0),
            padded([0, *(p.sigma for p in points)], 0.3, 0.3),
        )
        self.fit(lab.own.graph, x, y)
        message = lab.state("own curve").error
        if not points and not message:
            idle = "Press “Compute its Σ(s)”." if lab.own.graph else "Open a hypergraph."
            message = self.waiting("own curve") if lab.own.wants_curve else idle
        self.caption("Σ(s) of your hypergraph", message)


class SweepTable(View):
    topics = ("own",)

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab)
        self._shown = None
        self.panel = pn.Column(sizing_mode="stretch_width", css_classes=["sweep"])

    def draw(self) -> None:
        if (table := self.lab.own.table) is not self._shown:
            self._shown = table
            shown = table.dropna(axis=1, how="all")
            self.panel.objects = [
                text_pane(object=f"<h3>Sweep: {len(table)} rows</h3>"),
                pn.widgets.Tabulator(
                    shown.astype(object).where(shown.notna(), ""),
                    disabled=True,
                    show_index=False,
                    pagination="remote",
                    page_size=15,
                    sizing_mode="stretch_width",
                ),
            ]
