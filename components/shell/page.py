"""The page: header, sidebar, the open tab, and their ties to the browser."""

import contextlib
import html
from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl, urlencode

import panel as pn
import panel_material_ui as mui
from panel.io.state import set_curdoc
from panel.util import edit_readonly

from ..files.downloads import download_panel
from ..serving.process import tidy_after_page, tune_process
from ..serving.reconnect import SESSION_KEY, come_back_when_dropped, wait_for_browser
from ..state.lab import Lab
from ..state.runs import shared_scheduler
from ..state.settings import VIEWS, Settings
from ..teaching.equations import equation_panel
from ..teaching.guide import TourBanner, figure_list, go_to_step
from ..teaching.lessons import TOUR
from ..views.chart import Chart
from ..widgets import style
from ..widgets.controls import Controls
from ..widgets.layout import Tab
from .sidebar import Sidebar
from .tabs import LAYOUTS

_FOREIGN_KEYS = ("theme", SESSION_KEY)
_THEME = {
    "palette": {"primary": {"main": style.BLUE}},
    "typography": {"fontSize": 13, "button": {"textTransform": "none"}},
}


class Dashboard(Controls):
    def __init__(self) -> None:
        self._document: Any = pn.state.curdoc
        self._loop = self._document.session_context.server_context.application_context.io_loop
        self._location: Any = pn.state.location
        settings = Settings()
        query = {key: values[-1].decode(errors="replace") for key, values in pn.state.session_args.items()}
        # A bare step of the tour brings its settings along.
        step = next((scene for n, scene in enumerate(TOUR, 1) if query.get("step") == str(n)), None)
        given = {key: value for key, value in query.items() if key not in _FOREIGN_KEYS}
        problems = settings.load({**(step.settings if step and "view" not in given else {}), **given})
        super().__init__(Lab(settings, shared_scheduler(), self._schedule))
        if problems:
            self.lab.notice = "Part of the link was ignored, and its default used. " + " ".join(problems[:5])

        self._sidebar = Sidebar(self.lab, lambda: go_to_step(self.lab, 1), self._show_figures)
        banner = TourBanner(self.lab)
        banner.open()
        self._notice = pn.pane.HTML(sizing_mode="stretch_width", margin=(2, 8), css_classes=["notice"])
        self._body = pn.Column(sizing_mode="stretch_width", margin=0)
        self._dialog = mui.Dialog(
            open=False, show_close_button=True, close_on_click=True, width_option="md", margin=0
        )
        self._main = pn.Column(self._notice, banner.panel, self._body, sizing_mode="stretch_width", margin=4)
        self._tab: Tab | None = None
        self.page = mui.Page(
            title="bicolor",
            header=self._header(),
            sidebar=[self._sidebar.panel],
            main=[self._main, self._dialog],
            sidebar_width=290,
            busy_indicator=None,
            theme_config={"light": _THEME, "dark": _THEME | {"palette": {"primary": {"main": style.CURVE}}}},
            dark_theme=query.get("theme") == "dark",
        )
        # The page follows the global busy flag, and walks its whole tree of models on each change of it.
        with edit_readonly(self.page):
            self.page.busy = False
        self.page.param.watch(lambda event: self.lab.tell("theme"), "dark_theme")
        self.listen(["step", "present"], self._set_scale)
        self.listen(["view", "present"], self._open_tab)
        self.listen(["view", "present", "theme"], self._set_theme)
        self.listen(["notice"], self._show_notice)
        come_back_when_dropped(self._document)
        self._arrived = wait_for_browser(self._document.session_context, self._loop)
        pn.state.onload(self._start)
        pn.state.on_session_destroyed(lambda context: self._close())

    def _header(self) -> list[Any]:
        navigation = self.toggles("view", VIEWS, many=False, css_classes=["navigation"])
        size, room = {"xs": "0.78rem", "lg": "0.95rem"}, {"xs": 0.55, "lg": 1.4}
        navigation.sx = {
            "& button": {"color": "white", "border": "none", "whiteSpace": "nowrap", "width": "auto"}
        }
        navigation.sx["& button"] |= {"fontSize": size, "px": room, "minWidth": 0}
        navigation.sx["& button.Mui-selected:hover"] = {"backgroundColor": "white !important"}
        navigation.margin = (0, 4, 0, 16)

        def icon(name: str, label: str, action: Callable[[], None]) -> Any:
            look = {"margin": 0, "align": "center", "sx": {"color": "white"}, "css_classes": [label.lower()]}
            widget = mui.IconButton(icon=name, label=label, description=label, **look)
            widget.stylesheets = [
                ".MuiTooltip-popper { pointer-events: none !important }"
            ]  # it covers the next
            widget.on_click(lambda event: action())
            return widget

        return [
            navigation,
            pn.HSpacer(),
            icon(
                "functions", "Equations", lambda: self._show("Equations", equation_panel(self.settings.view))
            ),
            icon(
                "download",
                "Download",
                lambda: self._show("Download", download_panel(self.lab, self._charts())),
            ),
            icon("co_present", "Present", lambda: self.settings.assign("present", not self.settings.present)),
        ]

    def _show(self, title: str, content: Any) -> None:
        self._dialog.param.update(title=title, objects=[content], open=True)

    def _show_figures(self) -> None:
        self._show(
            "The paper's figures", figure_list(self.lab, lambda: self._dialog.param.update(open=False))
        )

    def _start(self) -> None:
        settings = self.settings
        self._arrived()
        self.lab.start()
        if settings.step:
            self.lab.begin(TOUR[settings.step - 1].runs)
        else:
            self.lab.begin(
                [settings.algorithm] if settings.view == "explore" and settings.satisfiable() else []
            )
        self._document.add_periodic_callback(self._tick, 500)

    def _close(self) -> None:
        self.lab.close()
        tidy_after_page(self._loop)

    def _tick(self) -> None:
        """What must not happen on every move: the address bar, and text that moves the layout."""
        if not self._document.session_context.session.connection_count:
            self.lab.pause()
            return
        self.lab.start()
        # The session's identifier goes: whoever got a link with it would share this very page.
        kept = [pair for pair in parse_qsl(self._location.search.lstrip("?")) if pair[0] == "theme"]
        self._location.search = "?" + urlencode([*self.settings.as_text().items(), *kept], safe=",")
        self.lab.tell("tick")
        if self.settings.present:
            self._set_theme()  # in the browser, the page's own theme resets the type of each new chart

    def _schedule(self, function: Callable[[], None]) -> None:
        def run() -> None:
            with set_curdoc(self._document), pn.io.hold(self._document):
                function()

        def enqueue() -> None:
            with contextlib.suppress(AttributeError):  # the page has just closed
                self._document.add_next_tick_callback(run)

        # A worker must not touch the document, which may be holding its events on the loop.
        self._loop.add_callback(enqueue)

    def _charts(self) -> list[Chart]:
        return [view for view in (self._tab.views if self._tab else ()) if isinstance(view, Chart)]

    def _open_tab(self) -> None:
        if self._tab:
            self._tab.close()
        self._tab = Tab(self.lab, LAYOUTS[self.settings.view])
        self._body.objects = self._tab.objects

    def _set_scale(self) -> None:
        large = {"--bokeh-font-size": "19px"} if self.settings.present else {}
        taken = 140 + 60 * bool(self.settings.step) + 15 * self.settings.present
        self._main.styles = large | {"--room": f"calc(100vh - {taken}px)"}

    def _set_theme(self) -> None:
        for chart in self._charts():
            chart.set_look(self.page.dark_theme, self.settings.present)

    def _show_notice(self) -> None:
        self._notice.visible = bool(self.lab.notice)
        self._notice.object = (
            f'<div role="alert" style="border-left: 4px solid {style.RED}; background: {style.RED}22; '
            f'padding: 6px 10px">{html.escape(self.lab.notice)}</div>'
        )


def create_page() -> Any:
    tune_process()
    pn.extension("tabulator", "mathjax")
    return Dashboard().page
