"""The dashboard: ``panel serve app.py``."""

from bicolor.components.serving.warming import warm_up

warm_up()  # other processes compile while this one imports

from bicolor.components.shell.page import create_page  # noqa: E402

create_page().servable()
