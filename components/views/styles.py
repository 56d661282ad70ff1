"""Panel's own objects, in the look of the lab."""

from pathlib import Path
from typing import Any

_STYLE = Path(__file__).with_name("panes.css").read_text(encoding="utf-8")


def styled(kind: type, *arguments: Any, **parameters: Any) -> Any:
    return kind(
        *arguments, **{"stylesheets": [_STYLE], "margin": 0, "sizing_mode": "stretch_width"} | parameters
    )
