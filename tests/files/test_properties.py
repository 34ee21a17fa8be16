"""Written files read back the same, and any bytes give a matrix or our own error."""

import bz2
import gzip
import io

import networkx
import numpy as np
import pandas
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import ferrers
from ferrers import InputError, Matrix
from ferrers.files._coder import Coder
from ferrers.files.detect import FORMATS
from ferrers.files.writing import WRITERS, to_bytes
from ferrers.reductions import SOURCES
from ferrers.reductions.reading import read_source

TRICKY = ["0", "1", "2", "x", ".", "NA", "B", "id", "Total", "=1", "'=1", "-1", "# a", "sep=;"]
TRICKY += ["a,b", 'a"b', "a;b", "source", "target", "true", "%", "<b>", "$x$", "007", "---"]
ANY_LABEL = st.sampled_from([*TRICKY, "", " ", "'", " a ", "a\nb"]) | st.text(
    st.characters(codec="utf-8", exclude_characters="\r"), max_size=5
)
TRIMMED_LABEL = st.sampled_from(TRICKY) | st.text("abé語 ,1.-", min_size=1, max_size=5).filter(
    lambda label: label == label.strip()
)


@st.composite
def matrices(draw, labels=None, cells=(0, 1, None)):
    rows, columns = draw(st.integers(1, 5)), draw(st.integers(1, 5))

    def several(strategy, size):
        return st.lists(strategy, min_size=size, max_size=size)

    values = draw(several(several(st.sampled_from(cells), columns), rows))
    if labels is None:
        return Matrix(values)
    return Matrix(values, draw(several(labels, rows)), draw(several(labels, columns)))


@pytest.mark.parametrize("name", ["csv", "tsv", "mtx", "cxt", "xlsx"])
@given(data=st.data())
def test_written_files_read_back_the_same(name, data):
    labels = TRIMMED_LABEL if name in ("cxt", "xlsx") else ANY_LABEL
    matrix = data.draw(matrices(labels) | matrices())
    assert ferrers.read(io.BytesIO(to_bytes(matrix, name))) == matrix


@given(matrices(cells=(0, 1)).filter(lambda matrix: matrix.values[:, -1].any()))
def test_fimi_keeps_the_cells(matrix):
    assert ferrers.read(io.BytesIO(to_bytes(matrix, "fimi")), format="fimi").digest == matrix.digest


@given(matrices(cells=(0, 1)), st.sampled_from(",;\t "), st.sampled_from(["%d", "%.18e"]))
def test_what_numpy_saves_is_all_data(matrix, separator, spelling):
    content = io.BytesIO()
    np.savetxt(content, matrix.values, spelling, separator)
    assert ferrers.read(io.BytesIO(content.getvalue())) == matrix


@given(matrices(cells=(0, 1)), st.sampled_from([int, float, bool]), st.booleans())
def test_what_pandas_saves_keeps_its_labels(matrix, kind, named):
    frame = pandas.DataFrame(matrix.values.astype(kind))
    frame = frame.add_prefix("c") if named else frame
    back = ferrers.read(io.StringIO(frame.to_csv()))
    assert back == Matrix(matrix.values, frame.index, frame.columns)


def in_each_format(values):
    """The text of a matrix in each format that has no writer, with the options it needs."""
    height, width = values.shape
    cells = (np.argwhere(values) + 1).tolist()
    rows = [" ".join(map(str, row)) for row in values]
    items = [(np.flatnonzero(row) + 1).tolist() for row in values]
    graph = networkx.bipartite.from_biadjacency_matrix(scipy.sparse.csr_array(values))
    pairs = [f"2020,s{i},t{j},{count}" for (i, j), count in np.ndenumerate(values)]
    codes = np.array([".", "2a"])[values]
    yield (
        [
            f"*Vertices {height + width} {height}",
            "*Edges",
            *(f"{i} {height + j}" for i, j in cells),
        ],
        {},
    )
    yield ["% bip", f"% {len(cells)} {height} {width}", *(f"{i} {j}" for i, j in cells)], {}
    yield [f"DL NR={height} NC={width}", "DATA:", *rows], {}
    yield [f"{height} {width}", *(row.replace(" ", "") for row in rows)] if width > 1 else rows, {}
    yield [f"# NUMBER ALTERNATIVES: {width}", *(f"1: {{{str(row)[1:-1]}}}" for row in items)], {}
    yield list(networkx.generate_gml(graph)), {}
    yield list(networkx.generate_graphml(graph)), {}
    yield ["year,site,species,count", *pairs], {"format": "long", "columns": "2-4"}
    yield (
        [
            ";" + ";".join(f"R{j}" for j in range(width + 1)),
            *(f"Sp {i};r;" + ";".join(row) for i, row in enumerate(codes)),
            "last;+" + ";." * width,
        ],
        {"columns": "3-", "rows": f"2-{height + 1}"},
    )
    if values[:, -1].any():
        yield [" ".join(map(str, [*row, 0])) for row in items], {"format": "fimi"}


@given(
    matrices(cells=(0, 1)),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.sampled_from([bytes, gzip.compress, bz2.compress]),
)
def test_every_format_in_every_dress(matrix, end, encoding, pack):
    for lines, options in in_each_format(matrix.values):
        content = pack((end.join(lines) + end).encode(encoding))
        assert ferrers.read(io.BytesIO(content), **options).digest == matrix.digest, lines


PIECES = [
    *',;\t |"\n\n\n\r0011x.?-#%*[]',
    *(
        "2 ",
        "3\n",
        "99999999999 ",
        "a",
        "NA",
        "1,5",
        "²",
        "٣",
        "é",
        "B\n",
        "sep=",
        "id",
        "e ",
        "p ",
    ),
    *("%%MatrixMarket matrix coordinate real general\n", "% bip\n", "p edge 2 1\n", "graph ["),
    *(
        "# NUMBER ALTERNATIVES: 2\n",
        "1: ",
        "{1,2}",
        "source,target",
        "site,species,",
        "Total",
        "2a",
    ),
    *("*Vertices 2\n", "*Arcs\n", "*Matrix\n", "dl n=2 ", "data:", "labels embedded ", "<graphml>"),
]
NOISE = st.binary(max_size=40) | st.lists(st.sampled_from(PIECES)).map("".join).map(str.encode)
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "format": st.sampled_from(list(FORMATS)),
        "header": st.booleans(),
        "row_labels": st.booleans(),
        "columns": st.sampled_from(["1", "2-", "2,1", "a"]),
        "rows": st.sampled_from(["1", "2-", "2,1", "a"]),
        "threshold": st.sampled_from([-1, 0.5]),
    },
)


@st.composite
def damaged_files(draw):
    matrix = draw(matrices(TRIMMED_LABEL, (1, 0)).filter(lambda matrix: matrix.ones))
    content = to_bytes(matrix, draw(st.sampled_from(list(WRITERS))))
    if draw(st.booleans()):
        content = "\n".join(draw(st.sampled_from([*in_each_format(matrix.values)]))[0]).encode()
    cut = draw(st.integers(0, len(content)))
    return content[:cut] + draw(NOISE)[:4] + content[cut + draw(st.integers(0, 9)) :]


@pytest.mark.parametrize("source", [NOISE, damaged_files()], ids=["noise", "damage"])
@given(data=st.data())
def test_any_bytes_give_a_matrix_or_our_error(source, data):
    content = data.draw(source)
    for options in ({}, data.draw(OPTIONS)):
        try:
            outcome = ferrers.read(io.BytesIO(content), **options).values.size
        except InputError as error:
            outcome = len(str(error))
        assert outcome > 0


@given(NOISE | damaged_files(), st.sampled_from(["hamiltonian-path", "feedback-arc-set", "3sat"]))
def test_any_bytes_give_a_source_or_our_error(tmp_path, content, problem):
    (tmp_path / "source").write_bytes(content)
    try:
        outcome = len(read_source(tmp_path / "source", SOURCES[problem])[0])
    except InputError as error:
        outcome = len(str(error))
    assert outcome > 0


@given(st.lists(st.text("01é\0 ", max_size=10), min_size=1))
def test_the_compiled_splitter_agrees_with_a_dictionary(cells):
    vocabulary = {cell: code for code, cell in enumerate(cells)}
    codes = Coder(vocabulary).split(",".join(cells * 2).encode(), ord(","))
    assert np.frombuffer(codes, np.intc).tolist() == [vocabulary[cell] for cell in cells * 2]
