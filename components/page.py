"""The page: header, sidebar, the open tab, and their ties to the browser."""

import contextlib
from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl, urlencode

import panel as pn
import panel_material_ui as mui
from panel.io.state import set_curdoc
from panel.util import edit_readonly

from . import style
from .controls import Controls
from .lab import Lab
from .layout import Tab
from .runs import shared_scheduler
from .settings import VIEWS, Settings
from .sidebar import Sidebar
from .tabs import LAYOUTS
from .views.chart import Chart
from .views.phase_sentence import PhaseSentence

_FOREIGN_KEYS = ("theme", "bokeh-session-id")
_THEME = {
    "palette": {"primary": {"main": style.BLUE}},
    "typography": {"fontSize": 13, "button": {"textTransform": "none"}},
}


class Dashboard(Controls):
    def __init__(self) -> None:
        self._document: Any = pn.state.curdoc
        self._location: Any = pn.state.location
        settings = Settings()
        query = {key: values[-1].decode(errors="replace") for key, values in pn.state.session_args.items()}
        problems = settings.load({key: value for key, value in query.items() if key not in _FOREIGN_KEYS})
        super().__init__(Lab(settings, shared_scheduler(), self._schedule))
        if problems:
            self.lab.notice = "Part of the link was ignored, and its default used. " + " ".join(problems[:5])

        self._sidebar, sentence = Sidebar(self.lab), PhaseSentence(self.lab)
        sentence.open()
        self._notice = pn.pane.HTML(sizing_mode="stretch_width", margin=(2, 8), css_classes=["notice"])
        self._body = pn.Column(sizing_mode="stretch_width", margin=0)
        self._tab: Tab | None = None
        self.page = mui.Page(
            title="bicolor",
            header=[self._navigation()],
            sidebar=[self._sidebar.panel],
            main=[pn.Column(self._notice, sentence.panel, self._body, sizing_mode="stretch_width", margin=(4, 4))],
            sidebar_width=290,
            busy_indicator=None,
            theme_config={"light": _THEME, "dark": _THEME | {"palette": {"primary": {"main": style.CURVE}}}},
            dark_theme=query.get("theme") == "dark",
        )
        # The page follows the global busy flag, and walks its whole tree of models on each change of it.
        with edit_readonly(self.page):
            self.page.busy = False
        self.page.param.watch(lambda event: self.lab.tell("look"), "dark_theme")
        self.listen(["view"], self._open_tab)
        self.listen(["view", "look"], self._set_look)
        self.listen(["notice"], self._show_notice)
        pn.state.onload(self._start)
        pn.state.on_session_destroyed(lambda context: self.lab.close())

    def _navigation(self) -> Any:
        buttons = self.toggles("view", VIEWS, many=False, css_classes=["navigation"])
        chosen = {"color": "white", "background": "#FFFFFF33", "textDecoration": "underline"}
        look = {"color": "white", "border": "none", "fontSize": "1rem", "px": 1.5}
        buttons.sx = {"& button": look, "& button.Mui-selected, & button.Mui-selected:hover": chosen}
        return buttons

    def _start(self) -> None:
        self.lab.start()
        if self.settings.view == "explore" and self.settings.satisfiable():
            self.lab.find([self.settings.algorithm], keep_notice=True)
        self._document.add_periodic_callback(self._tick, 500)

    def _tick(self) -> None:
        """What must not happen on every move: the address bar, and the word on compiling."""
        kept = [pair for pair in parse_qsl(self._location.search.lstrip("?")) if pair[0] in _FOREIGN_KEYS]
        self._location.search = "?" + urlencode([*self.settings.as_text().items(), *kept], safe=",")
        self._sidebar.status.draw()

    def _schedule(self, function: Callable[[], None]) -> None:
        def run() -> None:
            with set_curdoc(self._document), pn.io.hold(self._document):
                function()

        with contextlib.suppress(AttributeError, RuntimeError):  # the page has just closed
            self._document.add_next_tick_callback(run)

    def _open_tab(self) -> None:
        if self._tab:
            self._tab.close()
        self._tab = Tab(self.lab, LAYOUTS[self.settings.view])
        self._body.objects = self._tab.objects

    def _set_look(self) -> None:
        for view in self._tab.views if self._tab else ():
            if isinstance(view, Chart):
                view.set_dark(self.page.dark_theme)

    def _show_notice(self) -> None:
        self._notice.visible = bool(self.lab.notice)
        self._notice.object = (
            f'<div role="alert" style="border-left: 4px solid {style.RED}; background: {style.RED}22; '
            f'padding: 6px 10px">{style.marked_up(self.lab.notice)}</div>'
        )


def create_page() -> Any:
    pn.extension("tabulator", "mathjax")
    return Dashboard().page
