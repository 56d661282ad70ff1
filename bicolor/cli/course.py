"""``bicolor notebooks``."""

from pathlib import Path

import click

from bicolor.formats.files import write_atomically
from bicolor.inputs import InputError

from .output import note

_PACKAGE = Path(__file__).resolve().parents[1]
_HOMES = (_PACKAGE / "notebooks", _PACKAGE.parent / "docs" / "notebooks")  # installed, and in a checkout


@click.command()
@click.argument("folder", type=click.Path(path_type=Path, file_okay=False), default="bicolor-course")
def notebooks(folder: Path) -> None:
    """Copy the course's notebooks into a folder. One that is there already is left as it is."""
    sources = next(filter(None, (sorted(home.glob("*.ipynb")) for home in _HOMES)), None)
    if sources is None:
        raise InputError("This installation lacks the notebooks. They are in docs/notebooks of the source.")
    folder.mkdir(parents=True, exist_ok=True)
    for source in sources:
        if not (copy := folder / source.name).exists():
            write_atomically(copy, source.read_bytes())
            click.echo(copy)
        elif copy.read_bytes() != source.read_bytes():
            note(f"{copy} differs from the original, and was kept. Move it away to get a fresh one.")
    note(f"open them with: jupyter lab {folder}")
