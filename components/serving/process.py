"""Settings of the whole server process. One event loop serves every page, so its time is what is scarce."""

import ctypes
import functools
import gc
import itertools
import sys
from collections.abc import Callable
from typing import Any

from bokeh.core.property.descriptors import PropertyDescriptor
from bokeh.settings import settings

from .delivery import deliver_every_update

_ATOMS = (type(None), bool, int, float, str)
_PAGES_PER_COLLECTION = 5
_closed = itertools.count(1)


@functools.cache
def tune_process() -> None:
    sys.setswitchinterval(0.001)  # a thread back from a short kernel waits this long for the GIL
    settings.perform_document_validation.set_value(False)  # the browser tests check the same documents
    remember_defaults(PropertyDescriptor)
    deliver_every_update()
    # The imported libraries never become garbage, so no collection needs to walk them again.
    gc.freeze()
    gc.set_threshold(20_000, 10, 50)


def tidy_after_page(loop: Any) -> None:
    """Panel collects closed pages only once none has closed for 5 s, which a busy server may never see."""
    if next(_closed) % _PAGES_PER_COLLECTION == 0:
        loop.call_later(0.1, gc.collect)
    loop.call_later(8, _return_free_memory)


def _return_free_memory() -> None:
    """glibc would keep it."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def remember_defaults(descriptor: Any) -> None:
    """Bokeh works out and validates a property's default anew on every read, in half of a page's opening.

    A default that is a plain constant is the same for every model of a class.
    """
    is_unstable: Callable[[Any, Any], bool] = descriptor.has_unstable_default
    default_of: Callable[[Any, Any], Any] = descriptor.instance_default
    unstable: dict[tuple[type, str], bool] = {}
    constants: dict[tuple[type, str], Any] = {}

    def has_unstable_default(self: Any, model: Any) -> bool:
        key = type(model), self.name
        if key not in unstable:
            unstable[key] = is_unstable(self, model)
        return unstable[key]

    def instance_default(self: Any, model: Any) -> Any:
        if self.name in (model.themed_values() or ()):
            return default_of(self, model)
        key = type(model), self.name
        if key in constants:
            return constants[key]
        default = default_of(self, model)
        if type(default) in _ATOMS and not has_unstable_default(self, model):
            constants[key] = default
        return default

    descriptor.has_unstable_default, descriptor.instance_default = has_unstable_default, instance_default
