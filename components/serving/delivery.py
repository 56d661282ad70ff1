"""Mends a race in Panel 1.9 that can leave a page without its last update.

While a socket is busy, Panel queues the messages, sets a flag, and starts a task to send them. Each task
clears the flag when it ends, even if more has been queued meanwhile. The next task then finds no flag and
sends nothing, so those messages wait for some later change of the page, which may never come.
"""

from typing import Any

from panel.io import document as writer


def deliver_every_update() -> None:
    if not all(hasattr(writer, name) for name in ("_dispatch_msgs", "_WRITE_MSGS", "_WRITE_BLOCK")):
        return  # a Panel with another queue; tests/components/test_delivery.py judges that one
    dispatch = writer._dispatch_msgs

    async def dispatch_whatever_waits(document: Any) -> None:
        if document in writer._WRITE_MSGS:
            writer._WRITE_BLOCK[document] = True
        await dispatch(document)

    writer._dispatch_msgs = dispatch_whatever_waits
