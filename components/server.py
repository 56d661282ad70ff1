"""``bicolor serve``."""

import contextlib
import gc
import os
import secrets
import signal
import sys
import threading
import webbrowser
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from types import FrameType
from typing import Any

import panel as pn
from tornado.ioloop import PeriodicCallback

from .lab import Lab
from .machine.ledger import Ledger, family_ledger, shared_ledger
from .machine.quotas import MOST_MESSAGE
from .machine.warming import is_warming
from .views.constants import constants
from .views.screen import load_plots

UNUSED_SESSION = 15.0  # seconds for which a session with no connection is kept
_STOPS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]


@dataclass(frozen=True)
class Listening:
    """Where and how the server answers."""

    address: str
    port: int
    origins: tuple[str, ...]
    prefix: str
    certificate: str | None
    key: str | None

    @property
    def url(self) -> str:
        host = "localhost" if self.address in ("127.0.0.1", "0.0.0.0") else self.address
        return f"http{'s' if self.certificate else ''}://{host}:{self.port}{self.prefix}/"


def run_server(
    listening: Listening, workers: int, show: bool, password: str | None, algorithms: Sequence[Any] = ()
) -> None:
    login = {
        "basic_auth": password,
        "cookie_secret": pn.config.cookie_secret or secrets.token_urlsafe(32),
        "login_template": str(
            Path(__file__).with_name("serving") / "login.html"
        ),  # Panel's needs the internet
    }
    parent = os.getpid()
    ledger = family_ledger() if workers > 1 else Ledger(None)

    def stop(number: int, frame: FrameType | None) -> None:
        """Process 1 ignores any signal that it has no handler for."""
        if os.getpid() == parent:
            _end_workers(ledger)
        sys.stdout.flush()
        os._exit(0)  # threads may be inside kernels, and nothing is left to save

    for number in _STOPS:
        signal.signal(number, stop)
    local = [f"{host}:{listening.port}" for host in ("localhost", "127.0.0.1")]
    constants()  # once for all workers
    if workers > 1 and not is_warming():
        load_plots()
    gc.freeze()  # collections then skip the libraries, and forked workers keep sharing their memory
    try:
        # With several workers this returns in each of them, while the parent stays inside to restart them.
        server = pn.serve(
            {"/": lambda: Lab(page=True, algorithms=algorithms)},
            address=listening.address,
            port=listening.port,
            websocket_origin=[*local, *listening.origins],
            prefix=listening.prefix,
            ssl_certfile=listening.certificate,
            ssl_keyfile=listening.key,
            num_procs=workers,
            liveness=True,
            sign_sessions=True,  # or a link could name a session, and all who follow it would share one page
            secret_key=secrets.token_urlsafe(32).encode(),
            websocket_max_message_size=MOST_MESSAGE,
            websocket_ping_interval=60,  # a laptop that was shut gives up its seat
            unused_session_lifetime_milliseconds=int(1000 * UNUSED_SESSION),
            check_unused_sessions_milliseconds=2000,  # closed pages then go one by one, and do not pile up
            **{"start": False, "show": False, "verbose": False, "location": False},
            **login if password else {},
        )
    except BaseException:
        ledger.remove()
        raise
    signal.signal(signal.SIGINT, stop)  # Panel has set its own
    own = shared_ledger()
    with own.locked():
        is_first = not own.elsewhere("worker")
        own.declare("worker", 1)
    if is_first:
        print(f"bicolor is at {listening.url} ({workers} worker{'s' * (workers > 1)})", flush=True)
        if show:
            threading.Thread(target=webbrowser.open, args=(listening.url,), daemon=True).start()
    if workers > 1:
        PeriodicCallback(lambda: own.end_if_orphaned(parent), 500).start()
    server.start()
    server.io_loop.start()


def _end_workers(ledger: Ledger) -> None:
    for worker, _ in list(ledger.users("worker")):
        with contextlib.suppress(OSError):
            os.kill(worker, signal.SIGKILL)
            os.waitpid(worker, 0)
    ledger.remove()
