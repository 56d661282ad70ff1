"""Panel's own objects, in the look of the lab."""

import functools
from pathlib import Path
from typing import Any

_STYLE = Path(__file__).with_name("panes.css").read_text(encoding="utf-8")


@functools.cache
def _self_contained(kind: type) -> type:
    """Without the style sheets that Panel links to, which a notebook would ask the internet for."""

    def _process_param_change(self: Any, params: dict[str, Any]) -> dict[str, Any]:
        found = kind._process_param_change(self, params)  # type: ignore[attr-defined]
        return found | ({"stylesheets": [_STYLE]} if "stylesheets" in found else {})

    return type(kind.__name__, (kind,), {"_process_param_change": _process_param_change})


def styled(kind: type, *arguments: Any, **parameters: Any) -> Any:
    return _self_contained(kind)(*arguments, **{"margin": 0, "sizing_mode": "stretch_width"} | parameters)
