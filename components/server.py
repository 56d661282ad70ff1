"""``bicolor serve``."""

from collections.abc import Sequence

import panel as pn

from .page import create_page


def run_server(address: str, port: int, origins: Sequence[str], show: bool) -> None:
    local = [f"{host}:{port}" for host in ("localhost", "127.0.0.1")]
    pn.serve(
        {"/": create_page},
        address=address,
        port=port,
        websocket_origin=[*local, *origins],
        show=show,
        liveness=True,
        title="bicolor",
    )
