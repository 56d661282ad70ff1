"""Your data: the uploads, how a file was read, its Σ(s), and a sweep's table."""

from collections.abc import Callable, Iterable
from html import escape
from typing import Any

import panel as pn

from bicolor.formats import FORMATS, first_hyperedges, listed_hyperedges
from bicolor.formats.source import Doubt
from bicolor.hypergraph import Hypergraph
from bicolor.pictures.complexity import curve_picture
from bicolor.pictures.words import capitalised, counted, whole
from bicolor.solvers.protocol import Conflict

from ..state import uploads
from ..state.bench import Bench
from ..state.feeds import curve_of
from ..state.own import OwnData
from . import runs
from .cards import Content, card
from .styles import styled

Act = Callable[[Callable[[], Any]], None]  # does something to the bench, and shows what follows
_SWEEP_ROWS, _PREVIEW_EDGES, _PREVIEW_VERTICES, _CONFLICT_EDGES = 200, 5, 12, 30
_LABELS = {
    "hypergraph": "Open a hypergraph",
    "solution": "Open its solution",
    "workspace": "Open a workspace",
    "sweep": "Open a sweep's table",
}
_WELCOME = """<div class="welcome"><h2>Bring a hypergraph of your own</h2>
<p>Open a file, and search it for a colouring with any algorithm. The lab then whitens the solution, measures
its <i>s</i>(<i>d</i>), and can sample the hypergraph's own Σ(<i>s</i>).</p>
<p class="aside">It reads lists and tables of hyperedges, signed clauses, 0/1 matrices, JSON, and the usual
formats of partitioners and SAT solvers, compressed or not. It always says how it read a file.</p></div>"""


def opener(what: str, bench: Bench, act: Act) -> Any:
    strong = ["strong"] if what == "hypergraph" else []
    widget = styled(pn.widgets.FileInput, label=_LABELS[what], multiple=True, css_classes=strong)

    def arrived(*events: Any) -> None:
        if widget.value and widget.filename:
            files = dict(zip(widget.filename, widget.value, strict=True))
            widget.param.update(value=None, filename=None)
            widget.clear()  # so that the same file can be opened again
            act(lambda: uploads.OPENERS[what](bench, files))

    widget.param.watch(arrived, ["value", "filename"])  # a notebook reports them one by one
    return widget


class Summary:
    """How the user's hypergraph was read, and what can be done with it."""

    def __init__(self, bench: Bench, act: Act) -> None:
        def button(label: str, action: Callable[[], Any], **more: Any) -> Any:
            return styled(pn.widgets.Button, label=label, on_click=lambda event: act(action), **more)

        def without_singletons() -> None:
            if graph := bench.held.own.graph:
                bench.set_own(graph=graph.without_singletons())

        def reread(event: Any) -> None:
            if event.new != self._format():
                act(lambda: uploads.read_hypergraph(bench, event.new or None))

        self._bench = bench
        self._shown: tuple[OwnData | None, Conflict | None] = None, None
        self._text = styled(pn.pane.HTML, disable_math=True)
        titles = {"Choose a format…": ""} | {title: name for name, title in FORMATS.items()}
        self._reading = styled(pn.widgets.Select, label="Read it as", options=titles)
        self._reading.param.watch(reread, "value")
        self._curve = button("Compute its Σ(s)", lambda: bench.set_own(wants_curve=True))
        self._drop = button("Drop single-vertex hyperedges", without_singletons)
        self._example = button(
            "Try a generated example", lambda: uploads.open_example(bench), css_classes=["strong", "centred"]
        )
        self.pane = styled(pn.Column, self._text, self._curve, self._drop, self._reading, self._example)

    def _format(self) -> str:
        own = self._bench.held.own
        return (own.upload and own.upload.name == own.name and own.graph and own.graph.format) or ""

    def refresh(self) -> None:
        own, outcome = self._bench.held.own, self._bench.featured()[1]
        conflict = outcome.attempt.conflict if outcome else None
        if self._shown[0] is own and self._shown[1] is conflict:
            return
        self._shown, graph = (own, conflict), own.graph
        refused = own.upload and own.upload.name != own.name and own.upload.name
        self._text.object = (f"<p><b>{escape(refused)}</b> has not been read.</p>" if refused else "") + (
            _described(own, conflict) if graph else "" if refused else _WELCOME
        )
        self._curve.visible = bool(graph) and not own.wants_curve
        self._drop.visible = bool(graph and graph.M and graph.sizes.min() == 1)
        self._reading.param.update(visible=bool(own.upload), value=self._format())
        self._example.visible = not graph and not refused


def _described(own: OwnData, conflict: Conflict | None) -> str:
    graph = own.graph
    assert graph is not None
    sizes = " to ".join(map(str, sorted({graph.sizes.min(), graph.sizes.max()}))) if graph.M else ""
    read = f" Read as {FORMATS.get(graph.format, graph.format)}." if graph.format else ""
    first = [
        "{"
        + ", ".join(label[:40] if place < _PREVIEW_VERTICES else "…" for place, label in enumerate(edge))
        + "}"
        for edge in first_hyperedges(graph, _PREVIEW_EDGES, _PREVIEW_VERTICES + 1)
    ]
    theory = "The regular ensemble's theory does not apply: that needs one K from 3 to 10, and one L."
    if own.ensemble:
        theory = "It is regular, with K = {} and L = {}, so the ensemble's Σ(s) applies if it is also random."
    notes = [
        theory.format(*own.ensemble or ()),
        "Its own Σ(s) and s(d) assume few short loops.",
        *graph.notes,
    ]
    doubts = [note for note in notes if isinstance(note, Doubt)]
    count = counted(graph.M, "signed " * graph.signed + "hyperedge") + (sizes and f" of {sizes} vertices")
    preview = f'<p class="small"><span class="aside">First hyperedges:</span> {escape(" ".join(first))}</p>'
    return (
        f"<p><b>{escape(own.name)}</b>: {whole(graph.N)} vertices, {count}.{escape(read)}</p>"
        + (_conflict(graph, conflict) if conflict else "")
        + "".join(f'<div class="alert"><p>{escape(_advice(doubt))}</p></div>' for doubt in doubts)
        + preview * bool(first)
        + _list(_advice(note) for note in notes if note not in doubts)
    )


def _advice(note: str) -> str:
    return capitalised(uploads.for_the_page(note))


def _list(texts: Iterable[str]) -> str:
    return f'<ul class="small">{"".join(f"<li>{escape(text)}</li>" for text in texts)}</ul>'


def _conflict(graph: Hypergraph, conflict: Conflict) -> str:
    count = len(conflict.edges)
    listed = [str(edge)[:200] for edge in listed_hyperedges(graph, conflict.edges[:_CONFLICT_EDGES])]
    listed += [f"and {whole(count - len(listed))} more"] * (count > len(listed))
    which = (
        "This hyperedge has no colouring"
        if count == 1
        else f"These {whole(count)} hyperedges have no colouring together"
    )
    minimal = ", and none of them can be left out" * (conflict.minimal and count > 1)
    return f'<div class="alert"><p><b>No colouring exists.</b> {which}{minimal}:</p>{_list(listed)}</div>'


def _curve_inputs(bench: Bench) -> list[Any]:
    return [
        bench.held.own,
        bench.state("own curve"),
        bench.state("own ensemble"),
        *runs.finished_inputs(bench),
    ]


@card("Complexity of your hypergraph", _curve_inputs)
def _complexity(bench: Bench) -> Content | None:
    own, sampled, traced = bench.held.own, bench.state("own curve"), bench.state("own ensemble").snapshot
    if not (own.wants_curve or own.ensemble):
        return None
    if not (traced or (sampled.snapshot and sampled.snapshot.points)):
        return {"title": "Σ(s) of your hypergraph", "message": sampled.error or "Computing…"}
    found = curve_picture(
        sampled.snapshot, traced and curve_of(traced), runs.finished_here(bench), bench.featured()[0]
    )
    facts = {**found.get("facts", {}), "file": own.name, "N_p": sampled.snapshot and bench.settings.link_Np}
    return {**found, "facts": facts, "footnote": sampled.error or found.get("footnote", "")}


@card("Sweep", lambda bench: [bench.held.own.table])
def _sweep(bench: Bench) -> Content | None:
    def text(value: Any) -> str:
        return "" if value is None else f"{value:.6g}" if isinstance(value, float) else escape(str(value))

    if (table := bench.held.own.table) is None:
        return None
    table = table.dropna(axis=1, how="all")
    table = table.astype(object).where(table.notna(), None)
    return {
        "title": f"Sweep: {counted(len(table), 'row')}",
        "detail": f"the first {_SWEEP_ROWS} are shown, and a download holds all"
        if len(table) > _SWEEP_ROWS
        else "",
        "header": [escape(str(name)) for name in table.columns],
        "verbatim": True,
        "rows": [list(map(text, row)) for row in table.head(_SWEEP_ROWS).to_numpy()],
        "records": lambda: table.to_dict("records"),
        "facts": dict.fromkeys(("K", "L", "method", "N_p", "seed")),
    }
