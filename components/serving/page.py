"""The HTML around a lab that is the whole page, served or offline."""

from pathlib import Path
from typing import Any

import jinja2

from ..machine.quotas import MOST_PAGES
from ..views.constants import BUNDLES
from .visits import is_full

TEMPLATE = jinja2.Template(Path(__file__).with_name("page.html").read_text(encoding="utf-8"), autoescape=True)
_SCRIPT = (BUNDLES / "session.js").read_text(encoding="utf-8")


def fill_page(document: Any) -> None:
    """The page reconnects by itself, since Bokeh can only come back to a session that is still there."""
    document.config.update(reconnect_session=False, notify_connection_status=False, notifications=None)
    document.template = TEMPLATE
    document.template_variables.update(script=_SCRIPT, is_full=is_full, most_pages=MOST_PAGES)
