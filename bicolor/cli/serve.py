"""The command that starts the dashboard. It alone in this package knows that there is one."""

import click

from bicolor.inputs import InputError, Parameter

from .options import declared

PORT = Parameter("port", 5006, 1, 65535, "Port to listen on")


@click.command()
@declared(PORT, "--port")
@click.option("--address", default="127.0.0.1", help="Address to listen on; 0.0.0.0 opens it to the network.")
@click.option("--origin", "origins", multiple=True, help="A HOST[:PORT] that users type to reach the server.")
@click.option("--show", is_flag=True, help="Open the page in a browser.")
@click.option(
    "--password",
    envvar="BICOLOR_PASSWORD",
    show_envvar=True,
    help="Ask every visitor for this password, or name a JSON file of users and their passwords.",
)
def serve(port: int, address: str, origins: tuple[str, ...], show: bool, password: str | None) -> None:
    """Start the dashboard."""
    if password == "":
        raise InputError("The password is empty, which would let everyone in.")
    from bicolor.components.serving.server import run_server

    run_server(address, port, origins, show, password)
