"""The paper's two tables, computed, beside what it prints."""

from collections.abc import Callable
from typing import Any

from bicolor.pictures.words import fixed

from ..state.bench import Bench
from ..state.feeds import phase_rows
from ..teaching.glossary import explained
from .cards import Content, card, muted, pick, prose

Row = dict[str, Any]
_NAMES = ("L_d", "L_r", "L_f", "L_c", "L_s")
_COLUMNS = {
    "threshold": "name",
    "full equation": "full",
    "paper's method": "paper",
    "paper's method, rounded up": "paper_integer",
    "printed": "printed",
    "why they differ": "why",
}


def _table(name: str, ensemble: str, method: str) -> Callable[[Callable[[Bench], Content]], Any]:
    def declare(draw: Callable[[Bench], Content]) -> Any:
        @card(name, lambda bench: [bench.state("tables"), bench.state("phases"), bench.settings.K])
        def table(bench: Bench) -> Content | None:
            if bench.settings.ensemble != ensemble:
                return None
            found = {"message": bench.state("tables").error or "Computing the thresholds…", **draw(bench)}
            return found | {
                "facts": {"K": found.pop("K", None), "L": None, "method": method, "N_p": None, "seed": None}
            }

    return declare


def _K(bench: Bench, K: int) -> str:
    return pick(str(K), K == bench.settings.K, set={"K": K})


def _records(tables: dict[int, list[Row]]) -> list[Row]:
    return [
        {"K": K} | {title: row[key] for title, key in _COLUMNS.items()} for K in tables for row in tables[K]
    ]


@_table("Thresholds", "regular", "full equation and paper's method")
def _of_one_K(bench: Bench) -> Content:
    rows = (bench.state("tables").snapshot or {}).get(K := bench.settings.K, [])
    return {
        "K": K,
        "title": f"Thresholds at K = {K}",
        "header": ("", "meaning", "full equation", "paper's method", "printed", "why they differ"),
        "rows": [
            [
                explained(row["name"]),
                prose(explained(row["meaning"])),
                fixed(row["full"], 2),
                fixed(row["paper"], 2),
                row["printed"] or "–",
                prose(explained(row["why"])),
            ]
            for row in rows
        ],
        "records": _records({K: rows}),
        "folds": True,
    }


@_table("Tables I and II", "regular", "full equation and paper's method")
def _of_every_K(bench: Bench) -> Content:
    def cell(row: Row) -> str:
        others = {"printed": row["printed"], "full": row["full_integer"]}
        aside = ", ".join(f"{by} {L or '–'}" for by, L in others.items() if row["paper_integer"] != L)
        return f"{row['paper_integer'] or '–'} {muted(aside and f'({aside})')}"

    tables = bench.state("tables").snapshot or {}
    return {
        "title": "Tables I and II, computed",
        "detail": "The next integer up, by the paper's method. The printed value and the full "
        "equation's follow where they differ.",
        "header": ("K", *(row["name"] for row in next(iter(tables.values()), ()))),
        "rows": [[_K(bench, K), *map(cell, rows)] for K, rows in tables.items()],
        "records": _records(tables),
    }


@_table("Stability", "regular", "full equation")
def _stability(bench: Bench) -> Content:
    records: list[Row] = [
        {"K": K}
        | {
            f"stable {end} L": at[key] if at["low"] < at["high"] else None
            for end, key in (("from", "low"), ("to", "high"))
        }
        | {"L_s": at["L_s"], "L_s inside": at["holds"]}
        for K, row in phase_rows(bench).items()
        if (at := row.get("stable"))
    ]
    return {
        "title": "Where the solution at m = 0 is stable",
        "detail": "L_s can be trusted only inside this range.",
        "header": ("K", "stable for L", "L_s", "L_s inside?"),
        "rows": [
            [
                _K(bench, K),
                f"from {fixed(low, 2)} to {fixed(high, 2)}" if low else "nowhere",
                fixed(end, 2),
                "yes" if holds else "no",
            ]
            for K, low, high, end, holds in map(dict.values, records)
        ],
        "records": records,
    }


@_table("Poisson thresholds", "poisson", "full equation")
def _poisson(bench: Bench) -> Content:
    def cell(found: Row, name: str) -> str:
        error = f" ± {fixed(found['L_f_error'], 2)}" if name == "L_f" and found["L_f_error"] else ""
        return found[name] and f"{fixed(found[name], 2)}{error} " + muted(
            f"({fixed(found[name] / found['K'], 3)})"
        )

    rows = [row["thresholds"]["full"] for row in phase_rows(bench).values()]
    return {
        "title": "Thresholds for Poisson degrees",
        "detail": "By the full equation, with α = L/K in brackets.",
        "header": ("K", *_NAMES),
        "rows": [[_K(bench, row["K"]), *(cell(row, name) or "–" for name in _NAMES)] for row in rows],
        "records": [{name: row[name] for name in ("K", *_NAMES, "L_f_error")} for row in rows],
    }
