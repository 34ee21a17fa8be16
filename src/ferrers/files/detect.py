"""Tell a file's format from its content, and from its extension where the content is silent."""

import re
from itertools import islice, pairwise

from ferrers.core.errors import InputError, unknown_name
from ferrers.files.foreign import refuse_binary, refuse_neighbour_lists, refuse_text
from ferrers.files.source import Document

# Each format's module in this package, which has `read(document, options)`, and its title.
FORMATS = {
    "table": ("table", "table"),
    "csv": ("table", "table"),
    "tsv": ("table", "table"),
    "xlsx": ("xlsx", "workbook"),
    "long": ("table", "long table"),
    "edges": ("table", "edge list"),
    "graph": ("table", "edge list"),
    "digraph": ("table", "edge list"),
    "konect": ("konect", "KONECT edge list"),
    "cxt": ("burmeister", "Burmeister context"),
    "conexp": ("conexp", "ConExp context"),
    "mtx": ("market", "Matrix Market"),
    "fimi": ("fimi", "FIMI transactions"),
    "pajek": ("pajek", "Pajek network"),
    "gml": ("gml", "GML graph"),
    "graphml": ("graphml", "GraphML graph"),
    "dimacs": ("dimacs", "DIMACS graph"),
    "graph6": ("graph6", "graph6"),
    "dl": ("ucinet", "UCINET DL"),
    "npy": ("npy", "NumPy array"),
    "rdata": ("r_data", "R data"),
    "preflib": ("preflib", "PrefLib ballots"),
}
TABULAR = ("table", "xlsx", "r_data")  # The modules whose cells go through the rules for tables.
_ALIASES = {
    "ctx": "cxt",
    "burmeister": "cxt",
    "mm": "mtx",
    "matrix-market": "mtx",
    "matrixmarket": "mtx",
    "net": "pajek",
    "col": "dimacs",
    "cnf": "dimacs",
    "sparse6": "graph6",
    "ucinet": "dl",
    "edgelist": "edges",
    "edge-list": "edges",
    "r": "rdata",
    "rda": "rdata",
    "rds": "rdata",
    "cat": "preflib",
    "excel": "xlsx",
}
GRAPH6 = r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)"
_EDGE_SUFFIXES = (".edges", ".edgelist", ".el")
# A workspace, or a single object, in each of R's three serialisations.
_R_DATA = (
    rb"RD[ABX][23]\r?\n|[XB]\n(\0\0\0[\x02\x03]|[\x02\x03]\0\0\0)|"
    rb"A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n"
)


def format_named(name: object) -> str:
    spelled = str(name).lower().lstrip(".")
    spelled = _ALIASES.get(spelled, spelled)
    if spelled not in FORMATS:
        raise unknown_name("format", name, FORMATS)
    return spelled


def detect(document: Document, stated: str | None, graph: bool = False) -> str:
    """The name of the document's format. What `stated` says about a table holds in any container.

    If a `graph` is expected, fainter signs of a graph format count, and rising numbers are edges.
    """
    data = document.data
    if stated is None or FORMATS[stated][0] == "table":
        if data.startswith(b"PK\x03\x04"):
            return "xlsx"
        if data[:1] in b"RXBA" and re.match(_R_DATA, data):
            return "rdata"
    if stated == "edges" and _marked_format(document) == "konect":
        return "konect"
    if stated:
        return stated
    if data.startswith(b"\x93NUMPY"):
        return "npy"
    refuse_binary(document)
    if marked := _marked_format(document):
        return marked
    if document.suffix in (".g6", ".s6"):
        return "graph6"
    if graph and (likely := _likely_graph_format(document)):
        return likely
    if not _is_delimited(document) or _first_lines(document, 1)[0][0] in "{[#%":
        refuse_text(document)
    if graph and document.suffix not in _EDGE_SUFFIXES:
        refuse_neighbour_lists(document)
    if document.suffix in _EDGE_SUFFIXES:
        return "edges"
    if document.suffix == ".fimi" or (not graph and _holds_transactions(document)):
        return "fimi"
    if document.suffix in (".cxt", ".mtx", ".gml", ".graphml", ".npy"):
        return format_named(document.suffix) if not _is_delimited(document) else "table"
    return "table"


def _first_lines(document: Document, count: int) -> list[str]:
    return list(islice(filter(None, map(str.strip, document.lines)), count))


def _is_delimited(document: Document) -> bool:
    lines = _first_lines(document, 5)
    return bool(lines) and any(all(mark in line for line in lines) for mark in ",;\t")


def _marked_format(document: Document) -> str | None:
    """The format that the first lines announce."""
    lines = [line[:200] for line in _first_lines(document, 2000)]
    if not lines or lines[0][0] in ',;"01':
        return None
    first = lines[0].lower()
    if first.startswith("%%matrixmarket"):
        return "mtx"
    if first.startswith((">>graph6<<", ">>sparse6<<")):
        return "graph6"
    if first[0] == "#" and any(
        line.upper().startswith("# NUMBER ALTERNATIVES:") for line in lines[:50]
    ):
        return "preflib"
    if first.startswith("%") and re.match(r"%\s*(bip|sym|asym)\b", first):
        return "konect"
    if first == "b" and sum(line.isdecimal() for line in lines[1:4]) >= 2:
        is_column = len(lines) > 3 and all(line in ("0", "1") for line in lines[1:])
        return None if is_column or lines[1:3] in (["0", "1"], ["1", "0"]) else "cxt"
    if first.startswith("<") and re.match(
        r"<(\?xml|!--|!doctype|graphml|gexf|conceptual|html)", first
    ):
        return _xml_format(document)
    text = "\n".join(line for line in lines[:200] if line[0] not in "%#")
    if text[:2].lower() == "dl" and re.match(r"(?i)dl[\s,]+(n[rcm]?\s*[=\s]\s*\d|format)", text):
        return "dl"
    if text[:1] == "*" and re.match(r"(?i)\*(vertices\s+\d|network\b)", text):
        return "pajek"
    if "[" in text and re.match(r"(?i)((creator|version)\s.*\n)*graph\s*\[", text):
        return "gml"
    problem = next((line for line in lines if line[0] != "c"), "")
    if problem[:1] == "p" and re.match(r"p\s+[a-z]+\s+\d+\s+\d+$", problem):
        return "dimacs"
    return None


def _likely_graph_format(document: Document) -> str | None:
    """DIMACS or graph6 even if damaged, so that their readers can say what is wrong."""
    lines = _first_lines(document, 2000)
    problem = any(
        re.match(r"(?i)p\s+(w?cnf|edges?|col|sp|arcs?|tw|hcp)\s+\S+\s+\S", x) for x in lines
    )
    tagged = lines and all(re.fullmatch(r"e\s+\d+\s+\d+", line) for line in lines[-2:])
    if problem or tagged or document.suffix in (".col", ".clq", ".cnf"):
        return "dimacs"
    # Several lines of single letters are the vertices of a graph without edges.
    codes = lines and all(re.fullmatch(GRAPH6, line) for line in lines)
    return "graph6" if codes and (len(lines) == 1 or len(lines[-1]) > 1) else None


def _xml_format(document: Document) -> str:
    head = "\n".join(document.lines[:50])
    if "<graphml" in head:
        return "graphml"
    if "<ConceptualSystem" in head:
        return "conexp"
    refuse_text(document)
    raise InputError("this is XML or HTML, but neither GraphML nor a ConExp context; export CSV")


def _holds_transactions(document: Document) -> bool:
    """Whether every line is a rising list of item numbers, which a table's rows hardly are."""
    if document.suffix in (".csv", ".tsv"):
        return False
    widths, largest = [], 0
    rows = [line.split() for line in _first_lines(document, 200)]
    ended = len({row[-1] for row in rows}) == 1 and rows[0][-1] in ("0", "-1")
    for words in (row[: -1 if ended else None] for row in rows):
        if not all(word.isdecimal() and (word[0] != "0" or word == "0") for word in words[:50]):
            return False
        items = [int(word[:18]) for word in words[:50]]
        if any(a >= b for a, b in pairwise(items)):
            return False
        widths.append(len(words))
        largest = max([largest, *items])
    if largest <= 1 or set(widths) in ({1}, {2}) or set(widths[1:]) == {1} or len(widths) < 2:
        return False
    if len(widths) >= 5 or document.suffix == ".dat":
        return True
    if ended and len(set(widths)) == 1:
        return False  # A few rows of counts, whose last column is empty.
    raise InputError(
        "these rising numbers could be FIMI transactions or rows of counts"
        f"{' (which would be ragged)' if len(set(widths)) > 1 else ''}; "
        "say which with --format fimi or --format table"
    )
