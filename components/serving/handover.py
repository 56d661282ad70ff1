"""A page's holdings as plain data, on their way to another worker: JSON and arrays in one NumPy archive.

Reading builds only bicolor's own records, from their fields. It imports nothing, and unpickles nothing.
"""

import dataclasses
import io
import json
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from bicolor.custom.base import Custom
from bicolor.formats.source import Doubt

from ..state.bench import Holdings
from ..state.frontier import FrontierRuns

_PLAIN = {type(None), bool, int, float, str}
_LEFT_OUT = "keys"  # of a hypergraph: the Python objects behind its labels


def _fields(kind: type) -> list[str]:
    if kind.__module__.startswith("bicolor.") and dataclasses.is_dataclass(kind):
        return [field.name for field in dataclasses.fields(kind) if field.init and field.name != _LEFT_OUT]
    if kind.__module__.startswith("bicolor.") and issubclass(kind, tuple):
        return list(kind._fields)  # type: ignore[attr-defined]
    raise TypeError(f"{kind.__name__} is no record of bicolor.")


def packed(held: Holdings) -> bytes:
    arrays: dict[str, Any] = {}
    records: list[Any] = []  # each once, after those that it refers to
    places: dict[int, int] = {}

    def write(value: Any) -> Any:
        """A plain value, or else a list: a tag, and what the value is made from."""
        if type(value) in _PLAIN:
            return value
        if isinstance(value, np.generic):
            return value.item()
        if isinstance(value, np.ndarray | bytes):
            is_bytes = isinstance(value, bytes)
            arrays[name := str(len(arrays))] = np.frombuffer(value, np.uint8) if is_bytes else value
            return ["bytes" if is_bytes else "array", name]
        if type(value) in (tuple, list):
            return [type(value).__name__, *map(write, value)]
        if isinstance(value, dict):
            return ["dict", *map(write, value.items())]
        if isinstance(value, Doubt):
            return ["doubt", str(value)]
        if isinstance(value, Custom):
            return ["algorithm", value.name, value.code]
        if isinstance(value, FrontierRuns):
            return ["frontier", *map(write, value.results)]
        if type(value).__name__ == "DataFrame":
            cells = value.astype(object).where(value.notna(), None)
            return ["table", *(write((name, str(value[name].dtype), list(cells[name]))) for name in value)]
        if id(value) not in places:
            kind = type(value)
            fields = {name: write(getattr(value, name)) for name in _fields(kind)}
            places[id(value)] = len(records)
            records.append([kind.__module__, kind.__name__, fields])
        return ["record", places[id(value)]]

    write(held)
    np.savez(file := io.BytesIO(), records=np.frombuffer(json.dumps(records).encode(), np.uint8), **arrays)
    return file.getvalue()


def unpacked(data: bytes, algorithms: Mapping[str, Any]) -> Holdings:
    """A user's algorithm travels as its name and digest, and is found again among ``algorithms``."""
    arrays = np.load(io.BytesIO(data), allow_pickle=False)
    known = {each: each for each in algorithms.values() if isinstance(each, Custom)}
    makers: dict[str, Any] = {
        "array": lambda name: arrays[name],
        "bytes": lambda name: arrays[name].tobytes(),
        "tuple": lambda *items: items,
        "list": lambda *items: list(items),
        "dict": lambda *pairs: dict(pairs),
        "doubt": Doubt,
        "algorithm": lambda *named: known.get(Custom(*named)) or Custom(*named),
        "frontier": _frontier,
        "table": _table,
        "record": lambda place: records[place],
    }
    records: list[Any] = []

    def read(value: Any) -> Any:
        return makers[value[0]](*map(read, value[1:])) if isinstance(value, list) else value

    for module, name, fields in json.loads(arrays["records"].tobytes()):
        kind = vars(sys.modules[module])[name]
        records.append(kind(**{field: read(fields[field]) for field in _fields(kind)}))
    return records[-1]


def _frontier(*results: Any) -> FrontierRuns:
    (runs := FrontierRuns()).results = results
    return runs


def _table(*columns: tuple[str, str, list[Any]]) -> Any:
    import pandas as pd

    return pd.DataFrame({name: pd.Series(cells, dtype=kind) for name, kind, cells in columns})
