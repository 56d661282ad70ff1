"""The dashboard: ``panel serve app.py``."""

from bicolor.components.shell.page import create_page

create_page().servable()
