"""``bicolor serve``."""

import secrets
from collections.abc import Sequence
from pathlib import Path

import panel as pn

from ..shell.page import create_page


def run_server(
    address: str, port: int, origins: Sequence[str], show: bool, password: str | None = None
) -> None:
    login = {
        "basic_auth": password,
        "cookie_secret": pn.config.cookie_secret or secrets.token_urlsafe(32),
        "login_template": str(Path(__file__).with_name("login.html")),  # Panel's needs the internet
    }
    local = [f"{host}:{port}" for host in ("localhost", "127.0.0.1")]
    pn.serve(
        {"/": create_page},
        address=address,
        port=port,
        websocket_origin=[*local, *origins],
        show=show,
        liveness=True,
        check_unused_sessions_milliseconds=2000,  # closed pages then go one by one, and do not pile up
        title="bicolor",
        **login if password else {},
    )
