"""Numbers and symbols as the page writes them."""

import html
import math
import re
from decimal import Decimal

# x_{ij} and e^{N·s}, or a lone letter with a short index: L_d, L_d0, L_s_rs.
_SCRIPT = re.compile(r"([_^])\{((?:[^{}]|\{[^{}]*\})*)\}|(?<![\w'’])([^\W\d_])_([a-z]{1,3})(0|_rs)?\b")
_RAISED = {"0": "0", "_rs": "RS"}


def fixed(value: float | None, digits: int = 4) -> str:
    """With a real minus sign, and never a negative zero."""
    if value is None or math.isnan(value):
        return "–"
    return f"{value:z.{digits}f}".replace("-", "−")


def short(value: float, digits: int = 3) -> str:
    """So many significant digits, without trailing zeros."""
    text = f"{value:z.{digits}g}"
    return (f"{Decimal(text):f}" if 1e-6 <= abs(value) < 1e21 else text).replace("-", "−")


def whole(value: float) -> str:
    return f"{value:,.0f}"


def counted(count: int, noun: str) -> str:
    return f"{whole(count)} {noun}{'' if count == 1 else 's'}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def typeset(text: str) -> str:
    """Escaped HTML, with subscripts and superscripts."""
    return _SCRIPT.sub(_script, html.escape(text, quote=False))


def _script(match: re.Match[str]) -> str:
    shift, inner, letter, index, raised = match.groups()
    if shift:
        tag = "sup" if shift == "^" else "sub"
        return f"<{tag}>{_SCRIPT.sub(_script, inner)}</{tag}>"
    return f"<i>{letter}</i><sub>{index}</sub>" + (f"<sup>{_RAISED[raised]}</sup>" if raised else "")


def plain(text: str) -> str:
    """For a place that can show no subscript."""
    return re.sub(r"([_^])\{(.*?)\}", r"\1\2", text)
