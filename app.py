"""The dashboard: ``panel serve app.py``."""

from components.page import create_page

create_page().servable()
