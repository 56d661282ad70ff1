"""A small static table. Its cells are text, never markup."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..widgets.style import marked_up

_STYLE = """<style>
table { border-collapse: collapse; width: 100%; font-size: 0.88em; font-variant-numeric: tabular-nums }
th, td { padding: 3px 8px; text-align: left; border-bottom: 1px solid #8884 }
tr.chosen { background: #56B4E933 }
</style>"""


def html_table(header: Sequence[str], rows: Iterable[Sequence[Any]], chosen: int | None = None) -> str:
    def line(tag: str, cells: Sequence[Any], kind: str = "") -> str:
        return (
            f'<tr class="{kind}">' + "".join(f"<{tag}>{marked_up(str(c))}</{tag}>" for c in cells) + "</tr>"
        )

    body = "".join(line("td", row, "chosen" if place == chosen else "") for place, row in enumerate(rows))
    return f'{_STYLE}<div style="overflow-x: auto"><table>{line("th", header)}{body}</table></div>'
