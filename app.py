"""The dashboard: ``panel serve app.py``."""

import bicolor

bicolor.Lab(page=True).servable()
