"""The dashboard: ``panel serve app.py``."""

from components.shell.page import create_page

create_page().servable()
