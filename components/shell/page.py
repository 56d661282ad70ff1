"""The served page."""

from typing import Any

import bokeh
import panel as pn

from ..serving.quotas import MOST_PAGES
from ..serving.visits import Visit, is_full
from ..state.diagrams import shelved_phases
from ..state.family import ALL_K, shelved_curve
from ..state.settings import Settings
from ..teaching.lessons import TOUR
from .document import TEMPLATES, boot_json

_NEIGHBOURS = 4  # curves on each side of L that come with the page


class Page:
    def __init__(self, query: dict[str, str]) -> None:
        self._query = query

    def servable(self) -> None:
        """Make this the page of the current session."""
        document: Any = pn.state.curdoc
        if document is None:
            raise RuntimeError("This page needs a server: run `panel serve app.py`, or `bicolor serve`.")
        document.title = "bicolor"
        document.config.update(reconnect_session=False, notify_connection_status=False, notifications=None)
        document.template = TEMPLATES.get_template("shell/page.html")
        # Functions, so that nothing is prepared in a process that only answers the page's socket.
        document.template_variables.update(
            boot=self._boot, is_full=is_full, most_pages=MOST_PAGES, bokeh_version=bokeh.__version__
        )
        Visit(document)

    def _boot(self) -> str:
        step = next((lesson for lesson in TOUR if str(lesson.number) == self._query.get("step")), None)
        settings = Settings()
        settings.load({**(step.settings if step and "view" not in self._query else {}), **self._query})
        near = range(int(settings.L) - _NEIGHBOURS, int(settings.L) + _NEIGHBOURS + 1)
        curves = filter(None, (shelved_curve(settings.K, L) for L in near))
        return boot_json([settings.view], curves, filter(None, map(shelved_phases, ALL_K)))


def create_page() -> Page:
    arguments = pn.state.session_args or {}
    return Page({key: values[-1].decode(errors="replace") for key, values in arguments.items()})
