"""The commands that start the dashboard or write it to a file. They alone here know that there is one."""

import json
import os
import re
import ssl
import sys
from collections import deque
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import click

from bicolor.formats.files import check_writable, write_atomically
from bicolor.inputs import EDGE_SIZE, InputError, Parameter

from .options import Algorithms, declared
from .output import follow, note

PORT = Parameter("port", 5006, 1, 65535, "Port to listen on")
PROCESSES = Parameter("workers", 1, 1, 256, "Processes behind the port")
_MOST_WORKERS_UNASKED = 4
_FILE = click.Path(exists=True, dir_okay=False)


@click.command()
@declared(PORT, "--port")
@click.option("--address", default="127.0.0.1", help="Address to listen on; 0.0.0.0 opens it to the network.")
@click.option("--origin", "origins", multiple=True, help="A HOST[:PORT] or URL that users type to reach it.")
@click.option(
    "--workers", metavar="W", help="Processes behind the port.  [default: on Linux one a core, up to 4]"
)
@click.option("--prefix", default="", help="A path to serve under, such as /lab, behind a proxy.")
@click.option("--ssl-certfile", type=_FILE, help="Serve HTTPS with this certificate, a PEM file.")
@click.option("--ssl-keyfile", type=_FILE, help="The certificate's private key, if it is a separate file.")
@click.option("--show", is_flag=True, help="Open the page in a browser.")
@click.option(
    "--password",
    envvar="BICOLOR_PASSWORD",
    show_envvar=True,
    help="Ask every visitor for this password, or name a JSON file of users and their passwords.",
)
@click.option(
    "--algorithms", type=Algorithms(many=True), help="Your own algorithms to offer too, each as FILE.py:NAME."
)
def serve(
    port: int,
    address: str,
    origins: tuple[str, ...],
    workers: str | None,
    prefix: str,
    ssl_certfile: str | None,
    ssl_keyfile: str | None,
    show: bool,
    password: str | None,
    algorithms: tuple[Any, ...] | None,
) -> None:
    """Start the dashboard."""
    from bicolor.numerics.cores import CORES

    can_fork = hasattr(os, "fork")
    # On macOS the system's libraries may crash in a forked process.
    usual = min(CORES, _MOST_WORKERS_UNASKED) if can_fork and sys.platform != "darwin" else 1
    count = PROCESSES.check(workers) if workers else usual
    if count > 1 and not can_fork:
        raise InputError("This system cannot fork: use --workers 1.")
    if not re.fullmatch(r"[\w/.~-]*", prefix):
        raise InputError(f"prefix = {prefix[:40]} is not allowed: give a path, such as /lab.")
    hosts = tuple(host for origin in origins for host in _hosts(origin))
    _check_password(password)
    _check_certificate(ssl_certfile, ssl_keyfile)
    from bicolor.components.machine.warming import starting

    with starting():
        from bicolor.components.server import Listening, run_server

    prefix = f"/{prefix.strip('/')}".rstrip("/")
    run_server(
        Listening(address, port, hosts, prefix, ssl_certfile, ssl_keyfile),
        count,
        show,
        password,
        algorithms or (),
    )


def _hosts(origin: str) -> list[str]:
    """As Bokeh lists them. A browser leaves a default port out, and Bokeh then takes it for 80."""
    found = re.fullmatch(r"(?:https?://)?([\w.*-]+)(?::(\d{1,5}))?(?:/.*)?", origin.lower())
    if not found:
        raise InputError(
            f"origin = {origin[:60]} is not allowed: give HOST or HOST:PORT, or a page's address."
        )
    host, port = found.groups()
    return [host] if port is None else [f"{host}:{port}", *([host] if port == "443" else [])]


def _check_password(password: str | None) -> None:
    if password == "":
        raise InputError("The password is empty, which would let everyone in.")
    if password is None:
        return
    if os.path.isfile(password):  # noqa: PTH113 (a password may be too long for a path)
        try:
            users = json.loads(Path(password).read_bytes())
        except ValueError:
            users = None
        if not (isinstance(users, dict) and users and all(isinstance(p, str) and p for p in users.values())):
            raise InputError(f'{password} must hold users and their passwords, as in {{"name": "password"}}.')
    elif re.search(r"^(~|\.\.?)?[/\\]|^[a-z]:\\|\.(json|jsn|txt)$", password, re.IGNORECASE) or (
        "/" in password and os.path.isdir(password.partition("/")[0])  # noqa: PTH112
    ):
        raise InputError(
            "The password looks like the path of a file, but there is no such file. "
            "Correct the path, or choose a password that does not look like one."
        )


def _check_certificate(certificate: str | None, key: str | None) -> None:
    if key and not certificate:
        raise InputError("--ssl-keyfile needs --ssl-certfile.")
    if certificate:
        try:
            ssl.create_default_context(ssl.Purpose.CLIENT_AUTH).load_cert_chain(certificate, key)
        except ssl.SSLError:
            raise InputError(f"{certificate} and its key are not a matching pair of PEM files.") from None


@click.command()
@click.option("-o", "--output", required=True, help="The HTML file to write.")
@click.option("-K", "sizes", multiple=True, metavar="K", help="Include only this K; may be repeated.")
def page(output: str, sizes: tuple[str, ...]) -> None:
    """Write a lesson: one HTML file in which K, L and m are live, with no server."""
    chosen = sorted({EDGE_SIZE.check(K) for K in sizes})
    check_writable(output)
    from bicolor.components.files.offline import members, stream_lesson
    from bicolor.components.state import family
    from bicolor.numerics.cores import CORES

    chosen = chosen or list(family.ALL_K)
    missing = [member for member in members(chosen) if not family.shelved_curve(*member)]
    if len(missing) > 10 * CORES > 10:  # enough to repay the start of a process on each core
        with ProcessPoolExecutor(CORES, get_context("spawn")) as pool:
            done = enumerate(pool.map(family.traced, *zip(*missing, strict=True)), 1)
            follow(done, lambda step: f"curve {step[0]} of {len(missing)}, computed once")
    write_atomically(output, data := deque(stream_lesson(chosen), 1)[0])
    note(f"Wrote {output}, {len(data) / 1e6:.1f} MB.")
