"""Texts and extensions that are no list of hyperedges, and what to say of them."""

import mimetypes
import re

from bicolor.inputs import InputError

from .source import Source

COUPLINGS = "the couplings of an Ising model or a QUBO, which do not keep the clauses that they came from."
MATRIX = (
    "this looks like a 0/1 matrix. Use --format matrix if a row is a hyperedge, "
    "or --format matrix-transposed if it is a vertex."
)

_EDGE_LIST = "Save its edges as a list, one a line."
_SIGNS = (
    (r"\A\s*<(?:\?xml|!doctype|html|graphml|gexf|table)", f"XML or HTML. {_EDGE_LIST}"),
    (r"\A(?:Creator .*)?\s*graph\s*\[", f"GML. {_EDGE_LIST}"),
    (r"^\s{0,9}(?:strict )?(?:di)?graph\b[^{\n]{0,99}\{", f"Graphviz. {_EDGE_LIST}"),
    (r"^\*vertices [0-9]", f"Pajek. {_EDGE_LIST}"),
    (r"\A>>(?:graph|sparse)6<<", f"graph6. {_EDGE_LIST}"),
    (r"\A#.*\n# GMT .*\n#", f"networkx's adjacency list. {_EDGE_LIST}"),
    (r"^#.*\bvartype *[=:]|^p qubo ", COUPLINGS),
    (r"^p (?:wcnf|[a-z]{2,8}) [0-9]+ [0-9]+", "a DIMACS problem that is no CNF, graph or hitting set."),
    (r"^(?:s (?:UN)?SATISFIABLE|s UNKNOWN|vertex,colour)$", "a solution. The hypergraph is another file."),
    (r"^\* #variable=", "a pseudo-Boolean problem."),
    (r"^\|? ?:?---+:? ?\|", "a Markdown table. Save it as CSV."),
    (r"\A(?:\s*(?:\S+ +){5,}+\S*[a-z]{2}[.!?]$){2}", "prose."),
    (r"\A(?:---\n)?(?:[\w -]{1,99}:\n)? {0,9}- [-\[]", "YAML. Save it as JSON or CSV."),
)
_EXTENSIONS = """
    7z adjlist arrow db dot dta feather fods g6 gexf gml graph graphml gv hdf5 jsonl lz lz4 lzma mat md metis
    ndjson net npy npz numbers ods opb parquet pickle pkl rar rda rdata rds rtf s6 sav smt2 sqlite tbz2 tgz
    toml txz wcnf xlsb xlsm xlsx docx yaml yml z zst zstd gz xz bz2
"""


def refuse_text(source: Source) -> None:
    head = source.text[:4096]
    for sign, kind in _SIGNS:
        if re.search(sign, head, re.MULTILINE | re.IGNORECASE):
            raise InputError(f"the file looks like {kind}")


def is_foreign(extension: str) -> bool:
    """Whether another program would take a file with this extension for something other than text."""
    kind = mimetypes.MimeTypes().types_map[True].get(extension, "text/plain")
    is_text = kind in ("text/plain", "text/csv", "text/tab-separated-values")
    return extension[1:] in _EXTENSIONS.split() or not is_text
