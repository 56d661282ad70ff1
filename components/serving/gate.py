"""What a served page may send. A message beyond the limits is refused whole, before anything acts on it."""

import json
import logging
from collections.abc import Callable
from typing import Any

from tornado.websocket import WebSocketClosedError

from ..machine.quotas import MOST_EVENTS, MOST_MESSAGE, MOST_UPLOAD, Allowance

_EVENTS_AT_ONCE, _EVENTS_A_SECOND = 2000, 500  # a hand that pans a plot sends about 250 a second
_UPLOAD = max(1.4 * MOST_UPLOAD, 10 * MOST_MESSAGE)  # bytes, in base64
_KINDS = ("ModelChanged", "MessageSent")  # all that a browser sends
_log = logging.getLogger("bicolor")


def log_malformed(error: BaseException) -> None:
    _log.warning("Ignored a malformed message: %.120r", error, exc_info=_log.isEnabledFor(logging.DEBUG))


def guard(document: Any, refused: Callable[[str], None]) -> None:
    """Bokeh hands a document each message through one method, and has no hook before it."""
    apply = document.apply_json_patch
    events, volume = Allowance(_EVENTS_AT_ONCE, _EVENTS_A_SECOND), Allowance(2 * _UPLOAD, _UPLOAD / 10)

    def excess(content: dict[str, Any]) -> str:
        if (count := len(content["events"])) > MOST_EVENTS:
            return f"A message may hold {MOST_EVENTS} changes and commands, and one held {count}."
        if (size := len(json.dumps(content, ensure_ascii=False))) > MOST_MESSAGE:
            return f"A message may have {MOST_MESSAGE / 1e6:g} MB, and one had {size / 1e6:.1f}."
        if not (events.spend(max(count, 1)) and volume.spend(size)):
            return "This page has sent too much in a short time."
        return ""

    def guarded(patch: Any, setter: Any = None) -> None:
        try:
            if reason := excess(patch.content):
                refused(reason)
            elif all(event["kind"] in _KINDS for event in patch.content["events"]):
                apply(patch, setter=setter)
            else:
                raise ValueError("a change to the document itself")
        except Exception as error:
            log_malformed(error)

    document.apply_json_patch = guarded


def _briefly(record: logging.LogRecord) -> bool:
    """Bokeh logs a frame that it cannot parse whole, with a traceback and a second line."""
    if record.funcName == "_internal_error":
        return False
    if record.funcName in ("on_message", "_protocol_error"):
        record.msg, record.args, record.exc_info = "%.200s", (record.getMessage(),), None
    return True


logging.getLogger("bokeh.server.views.ws").addFilter(_briefly)


def _is_news(record: logging.LogRecord) -> bool:
    """Panel does not await its writes, so a page that closes during one would leave a traceback."""
    return not (record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError))


logging.getLogger("asyncio").addFilter(_is_news)
