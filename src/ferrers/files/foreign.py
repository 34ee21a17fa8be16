"""Formats that have no reader here: how to know them, and how to convert them."""

import re
from itertools import islice

from ferrers.core.errors import InputError
from ferrers.files.source import Document

_AS_CSV = "export the table as CSV"
_MATLAB = "a MATLAB file; save the matrix with writematrix(A, 'a.csv'), or use scipy.io.loadmat"
_BY_PANDAS = "load it with pandas.read_{}, and pass the DataFrame or save it as CSV".format
_BY_NETWORKX = "load it with networkx.{}, and save it with networkx.write_graphml".format
_BY_ROWS = "save a line for each taxon, with its name, a blank and its string of 0, 1 and ?"
_AS_CXT = "save it as a Burmeister context (.cxt) or as CSV"

# By their first bytes.
_BINARY = (
    ([b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"], _MATLAB),
    ([b"\xd0\xcf\x11\xe0"], "an old or encrypted Excel workbook; save it as xlsx or CSV"),
    ([b"%PDF"], "a PDF document, not a table"),
    ([b"\x89PNG", b"\xff\xd8\xff", b"GIF89a"], "a picture, not a table"),
    ([b"PAR1\x15"], f"a Parquet file; {_BY_PANDAS('parquet')}"),
    ([b"ARROW1\0", b"FEA1\0"], f"a Feather file; {_BY_PANDAS('feather')}"),
    ([b"$FL2@", b"$FL3@"], f"an SPSS file; {_BY_PANDAS('spss')}"),
    ([b"<stata_dta>", b"r\2\1\0", b"s\2\1\0"], f"a Stata file; {_BY_PANDAS('stata')}"),
    ([bytes(12) + b"\xc2\xea\x81\x60", b"HEADER RECORD***"], f"a SAS file; {_BY_PANDAS('sas')}"),
    ([b"\x89HDF", b"CDF\1", b"CDF\2"], f"an HDF5, BIOM or netCDF file; {_AS_CSV}"),
    ([b"SQLite format 3", b"\0\1\0\0Standard "], f"an SQLite or Access database; {_AS_CSV}"),
    ([b"\x80\2", b"\x80\3", b"\x80\4", b"\x80\5"], "a Python pickle; save it with numpy.save"),
    ([b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf", b"Rar!\x1a"], "a zstd, 7z or RAR file; unpack it first"),
    ([b"{\\rtf"], f"an RTF document; {_AS_CSV}"),
)
# By the start of their text, without its empty lines and its lines' outer blanks.
_TEXT = (
    (r"(?i)#nexus\b", f"a NEXUS file; {_BY_ROWS}"),
    (r"(?im)(.*\n){0,9}xread\b", f"a TNT or Hennig86 file; {_BY_ROWS}"),
    (r">[^\n>]*\n[-?\w]+(\n[-?\w]+)*\n>", f"a FASTA file; {_BY_ROWS}"),
    (r"(#.*\n)*# name: .*\n# type: ", _MATLAB.replace("a MATLAB", "an Octave or MATLAB")),
    (
        r".*\n(\d+ +){3,4}\d+\n(?i:[rcpiq][suhzr][ae]) +\d+ +\d+",
        "a Rutherford-Boeing or Harwell-Boeing file; convert it to Matrix Market, in which the "
        "SuiteSparse collection also offers its matrices",
    ),
    (
        r"(.*\n){1,2}(?i:\(\d*i\d+ *,.*f\d+\.\d.*\))",
        "a CANOCO (Cornell) file; load it in R with cepreader::readCEP, and save it with write.csv",
    ),
    (
        r"((NAME|COMMENT) *:.*\n)*(TYPE|DIMENSION) *:.*\n(.*\n)*?[A-Z_]+_SECTION",
        "a TSPLIB file; save the pairs of its EDGE_DATA_SECTION, without the closing -1, as an "
        "edge list, or its weights as a table",
    ),
    (r"(?i)\[lattice\]", f"a Galicia SLF context; {_AS_CXT}"),
    (
        r'\{\s*"[^"\n]*"\s*:|\[\s*[\[{]',
        f"JSON; load it in Python and pass the rows to ferrers.read, or {_AS_CSV}",
    ),
    (r"(?i)(%.*\n)*@relation\b", "an ARFF file; save the lines after @data as CSV"),
    (r"(\S+ *<-\s*)?structure\(", "R source; run it, and save the table with write.csv or saveRDS"),
    (
        r'(?i)((//|/\*|#).*\n)*(strict\s+)?(di)?graph(\s+(\w+|"[^"]*"))?\s*\{',
        "a Graphviz DOT file; convert it to GML with Graphviz's gv2gml",
    ),
    (r"(?s)(<.{0,999})?<gexf", f"a GEXF graph; {_BY_NETWORKX('read_gexf')}"),
    (r"(#.*\n)*LEDA\.GRAPH", f"a LEDA graph; {_BY_NETWORKX('read_leda')}"),
    (r"(?i)nodedef>|\*node data|\(tlp\b", "a GDF, VNA or Tulip graph; export it as GraphML or GML"),
    (
        r"(\d+ +[^\W\d].*\n)+#\n\d+ +\d",
        "a graph in the Trivial Graph Format; save the lines after the # as an edge list",
    ),
    (
        r"([-+]?\d+( +\d+:[-+.\de]+)+(\n|$)){2}",
        "a LIBSVM file; load it with sklearn.datasets.load_svmlight_file, and pass the matrix",
    ),
    (
        r"\d+\n1,.*\n2,.*\n(\d+,.*\n)*?\d+,\d+,\d+\n\d+,(\d+,)*\{",
        "a PrefLib file in the format before 2022; download its .cat file again",
    ),
)
_PHYLIP = (r"\d+[ \t]+\d+( .*)?\n[^\W\d]\S* *[-?\w]{4}", f"a PHYLIP file; {_BY_ROWS}")
_LOOKED_AT = 20_000


def refuse_binary(document: Document) -> None:
    for marks, what in _BINARY:
        if document.data.startswith(tuple(marks)):
            raise InputError(f"this is {what}")


def refuse_text(document: Document, unreadable: bool = False) -> None:
    """Name a known format. PHYLIP may be a table, so it counts only if that was `unreadable`."""
    lines = islice(filter(None, map(str.strip, document.lines)), 1000)
    text = "\n".join(line[:200] for line in lines)[:_LOOKED_AT]
    for mark, what in (*_TEXT, _PHYLIP) if unreadable else _TEXT:
        if re.match(mark, text):
            raise InputError(f"this is {what}") from None


def refuse_neighbour_lists(document: Document) -> None:
    """Name the formats with a line for each vertex, whose short lines would pass for edges."""
    rows = [line.split() for line in document.lines if not line.startswith(("%", "#"))]
    filled = [row for row in rows if row]
    widths = set(map(len, filled))
    if len(filled) < 3 or len(widths) < 2:
        return
    ends = sum(map(len, filled[1:]))
    if rows[0][:2] == [str(len(rows) - 1), str(ends // 2)] and ends % 2 == 0:
        raise InputError("this is a METIS graph; save it as an edge list, one pair a line")
    firsts = {row[0] for row in filled}
    if max(widths) > 2 and len(firsts) == len(filled) and all(map(firsts.issuperset, filled)):
        raise InputError(
            f"this seems an adjacency list; {_BY_NETWORKX('read_adjlist')}; or, if its lines are "
            "edges and weights, use --format edges"
        )
