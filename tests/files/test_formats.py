"""The formats other than text tables, each recognised by its content alone."""

import csv
import gzip
import io
import tracemalloc

import networkx
import numpy as np
import pandas
import pytest
import scipy.io
import scipy.sparse

import ferrers
from ferrers import InputError

MARKET = "%%MatrixMarket matrix "
VERTICES = '*Vertices 3\n1 "a b" 0.1 0.2\n2 c\n'
GRAPHML = """<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b"/></graph>
</graphml>"""
DEFAULT = '<key id="w" for="{}" attr.name="weight" attr.type="int"><default>5</default></key>'
CONEXP = """<?xml version="1.0"?><ConceptualSystem><Contexts><Context><Attributes>
<Attribute Identifier="1"><Name>a</Name></Attribute><Attribute Identifier="0"><Name>b</Name>
</Attribute></Attributes><Objects><Object><Name>p</Name><Intent>
<HasAttribute AttributeIdentifier="0"/></Intent></Object></Objects></Context></Contexts>
</ConceptualSystem>"""
GML = """Creator "me"\ngraph\n[\n node [ id 0 label "a" ] node [ id 1 label "a" ]
edge [ source 0 target 1 ] edge [ source 1 target 0 ]\n]\n"""
IGRAPH = """graph [ node [ id 0 type 1 name "a" ] node [ id 1 type 0 name "p" ]
node [ id 2 type 1 name "b" ] edge [ source 2 target 1 ] ]"""
BALLOTS = """# DATA TYPE: cat\n# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 3
# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n"""

SAMPLES = [
    ("B\n\n2\n2\n\np\nq\na\nb\nX.\n?x\n", "p q|a b|10 ?1"),
    ("B\nname\n1\n2\n\nx\nX\n.\nX.\n", "x|X .|10"),
    ("B\n2\n1\n7\n8\na\nX\n.\n", "7 8|a|1 0"),
    ("B\n2024\n1\n1\n\n7\n8\nX\n", "7|8|1"),
    (CONEXP, "p|a b|01"),
    (MARKET + "coordinate pattern symmetric\n% note\n2 2 2\n1 1\n2 1\n", "||11 10"),
    (MARKET + "coordinate real general\n2 3 3\n1 1 -2.5\n2 3 0\n2 2 nan\n", "||100 0?0"),
    (MARKET + "array integer general\n2 2\n1\n0\n3\n0\n", "||11 00"),
    (MARKET + "array real skew-symmetric\n2 2\n4\n", "||01 10"),
    (MARKET + "coordinate complex hermitian\n2 2 1\n2 1 0 1\n", "||01 10"),
    ("1 2\n2 4\n\n4\n1 2 4\n2\n", "|1 2 3 4|1100 0101 0000 0001 1101 0100"),
    ("0 1 2\n0 2 3\n1 2 3\n0 1 3\n0 1 2\n", "|0 1 2 3|1110 1011 0111 1101 1110"),
    (VERTICES + "*Arcs\n1 2 1 c Red\n*Edges\n2 3\n", "a b c 3|a b c 3|010 001 010"),
    (VERTICES + "*Arcslist\n1 2 3\n", "a b c 3|a b c 3|011 000 000"),
    ("% x\n*Network n\n*vertices 3 1\n*edges\n3 1\n", "1|2 3|01"),
    ("*Vertices 3 1\n*Matrix\n2 0\n", "1|2 3|10"),
    ("c note\np edge 3 1\ne 1 3\n", "1 2 3|1 2 3|001 000 100"),
    ("p sp 2 1\na 1 2 7\n", "1 2|1 2|01 00"),
    ("% bip unweighted\n% 2 2 3\n1 1\n2 2\n", "1 2|1 2 3|100 010"),
    ("% asym unweighted\n1 2\n", "1 2|1 2|01 00"),
    ('DL NR=1, NC=2\nROW LABELS:\np\nCOLUMN LABELS:\na,"b c"\nDATA:\n0 1\n', "p|a b c|01"),
    ("dl n=2 labels embedded data:\na b\na 0 1\nb 0 0\n", "a b|a b|01 00"),
    ("dl n=2 format=edgelist1\nlabels embedded:\ndata:\na b 2\n", "a b|a b|01 00"),
    ("dl nr=2 nc=2 format=nodelist2\ndata:\n1 1 2\n2\n", "1 2|1 2|11 00"),
    ("dl n=3 format=lowerhalf diagonal=absent\ndata:\n1\n0 0\n", "1 2 3|1 2 3|010 100 000"),
    (">>graph6<<Bg\n", "0 1 2|0 1 2|010 101 010"),
    (IGRAPH, "p|a b|01"),
    (BALLOTS + "2: {1,3},2\n1: {},{1,2,3}\n", "|a b 3|101 101 000"),
    (BALLOTS.replace("cat", "toc") + "3: 2,{1,3}\n", "|a b 3|010 010 010"),
    (BALLOTS + "3: 3,1,2\n", "|a b 3|001 001 001"),
    ("1 3 0\n2 0\n0\n1 2 3 0\n3 0\n\n", "|1 2 3|101 010 000 111 001"),
    ("1 3 -1\n2 -1\n1 -1\n1 2 3 -1\n3 -1\n", "|1 2 3|101 010 100 111 001"),
    ("1 2 3 0\n2 4 5 0\n", "||1110 1110"),
    (MARKET + "array real general\n1 2\n0.0D+00\n2.5d-1\n", "||01"),
    ("dl n=2\nlabels:\na,b\ndiagonal = absent\ndata:\n1\n0\n", "a b|a b|01 00"),
    (";1a;2a;3\np;r;2a;.\nq;.;+;2m\n", "p q|1a 2a 3|110 011"),
    ("plot,species,cover\np,a,r\np,b,2b\nq,b,+\n", "p q|a b|11 01"),
    (GML, "a a|a a|01 10"),
    (GRAPHML, "a b|a b|01 00"),
]


@pytest.mark.parametrize(("text", "expected"), SAMPLES)
def test_a_format_is_recognised_by_its_content(read, spelled, text, expected):
    assert spelled(read(text, "nameless")) == expected
    assert spelled(read(text.replace("\n", "\r\n").encode("utf-16"), "windows.txt")) == expected
    assert spelled(read(gzip.compress(text.encode()), "packed.gz")) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("B\n\n2\n2\n\np\nq\na\nb\nX.\n", "need 6 lines"),
        ("B\n\n2\n2\n\np\nq\na\nb\nX.\nX\n", "line 11 has 1 marks"),
        ("B\n\n1\n2\n\np\na\nb\nXo\n", "line 9, column 2"),
        ("B\n\n0\n0\n\n", "empty"),
        (MARKET + "coordinate pattern general\n2 2 2\n1 1\n", "cut short"),
        (MARKET + "coordinate pattern general\n2 2 1\n0 1\n", "line 3: '0' is not a number from 1"),
        ("p edge 2 1\ne 1 3\n", "line 2"),
        ("p edge 9 9\ne 1 3\n", "cut short"),
        ("p cnf 2 1\n1 -2 0\n", "formula"),
        ("*Vertices 3 2\n*Edges\n1 2\n", "one mode"),
        ("dl n=2 data:\n1 0 1\n", "cut short"),
        ("dl n=1 nm=2 data:\n1 0\n", "2 matrices"),
        ("graph [ node [ id 0 ", "damaged"),
        (GRAPHML.replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>'), "entities"),
        ("<html><table></table></html>", "HTML"),
        (BALLOTS + "2: 1,2\n", "declares '3' voters"),
        (BALLOTS + "3: 1,{1,2}\n", "line 6: an alternative is listed twice"),
        (BALLOTS + "3: {1,2\n", "line 6: expected a ballot"),
        (",a,b\np,1,0\nq,r,1\n", "line 3, column 2 holds 'r'"),
        ("1 2 3\n4 5\n", "--format fimi"),
    ],
)
def test_damage_is_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "threshold", "expected"),
    [
        (";a;b;c\np;r;2a;1\nq;.;+;3\n", 0.5, "p q|a b c|011 001"),
        (BALLOTS + "3: 3,1,2\n", 0, "|a b 3|101 101 101"),
        (GRAPHML.replace("<graph ", DEFAULT.format("edge") + "<graph "), 2, "a b|a b|01 00"),
        (GRAPHML.replace("<graph ", DEFAULT.format("all") + "<graph "), 2, "a b|a b|01 00"),
        (GRAPHML, 2, "a b|a b|00 00"),
    ],
)
def test_what_a_threshold_is_compared_with(read, spelled, text, threshold, expected):
    assert spelled(read(text, threshold=threshold)) == expected


def test_the_shared_cases_are_read_rightly_or_named(command, data_folder, tmp_path):
    folder = data_folder / "cases" / "reading"
    for line in (folder / "expected.tsv").read_text().splitlines()[1:]:
        name, use, right, named = line.split("\t")
        verb, *words = use.split()
        if verb == "reduce":
            _, out, err = command(verb, *words, folder / name)
            correct = f"answer: {right}" in out
        else:
            _, out, err = command(verb, folder / name, tmp_path / "a.csv", *words)
            correct = right and ": {} x {}, {} ones".format(*right.split()) in err
        assert correct or (named and named in err.replace(name, "")), err


def npy(array):
    content = io.BytesIO()
    np.save(content, array)
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (MARKET + "coordinate pattern general\n900000 900000 1\n1 1\n", "a"),
        ("B\n\n900000\n900000\n\n", "a"),
        ("*Vertices 4000000000\n", "a"),
        ("p edge 900000 1\ne 1 2\n", "a"),
        ("dl n=900000 data:\n1\n", "a"),
        ("% bip unweighted\n% 1 900000 900000\n1 1\n", "a"),
        ("1 2\n3 99999999999999999999999\n", "a.fimi"),
        (npy(np.zeros((2, 2))).replace(b"(2, 2), }          ", b"(900000, 900000), }"), "a"),
    ],
)
def test_a_huge_declared_size_is_refused_without_allocating(read, content, name):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="size limit"):
            read(content, name)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(2**31 + 1)
    with pytest.raises(InputError, match="size limit"):
        ferrers.read(tmp_path / "huge.csv")


def test_npy(read, spelled):
    assert spelled(read(npy(np.asfortranarray([[2, 0, np.nan], [0, 1, 1]])))) == "||10? 011"
    with pytest.raises(InputError, match="must hold numbers"):
        read(npy(np.array([[{}]])))


def test_files_of_scipy_and_networkx(tmp_path):
    graph = networkx.davis_southern_women_graph()
    graph.graph.clear()
    expected = ferrers.read("southern-women")
    networkx.write_gml(graph, tmp_path / "a.gml")
    networkx.write_graphml(graph, tmp_path / "a.graphml")
    assert ferrers.read(tmp_path / "a.gml") == ferrers.read(tmp_path / "a.graphml") == expected
    scipy.io.mmwrite(tmp_path / "a.mtx", scipy.sparse.coo_array(expected.values))
    assert ferrers.read(tmp_path / "a.mtx").digest == expected.digest
    ferrers.write(expected, tmp_path / "b.mtx")
    assert (scipy.io.mmread(tmp_path / "b.mtx").toarray() == expected.values).all()
    networkx.write_pajek(networkx.les_miserables_graph(), tmp_path / "a.net")
    assert ferrers.read(tmp_path / "a.net") == ferrers.read("Les-Misérables")


def test_python_objects(spelled):
    frame = pandas.DataFrame({"a": [0.2, None], "b": [0.9, 0.0]}, index=["p", "q"])
    assert spelled(ferrers.read(frame)) == "p q|a b|11 ?0"
    assert spelled(ferrers.read(frame, threshold=0.5, transpose=True)) == "a b|p q|0? 10"
    assert spelled(ferrers.read(frame, columns=["b"])) == "p q|b|1 0"
    assert spelled(ferrers.read(scipy.sparse.csr_array([[3, 1]]), threshold=1)) == "||10"
    assert spelled(ferrers.read(io.StringIO(",é\np,1\n"))) == "p|é|1"


def test_an_existing_file_wins_over_an_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert ferrers.read("karate").shape == (34, 34)
    (tmp_path / "karate").write_text("1,0\n")
    assert ferrers.read("karate").shape == (1, 2)
    with pytest.raises(InputError, match=r"no such file.*lesmis"):
        ferrers.read("judo")


def test_public_files_have_their_listed_size_and_ones(data_folder):
    with (data_folder / "data" / "SOURCES.tsv").open(encoding="utf-8") as file:
        listed = [row for row in csv.DictReader(file, delimiter="\t") if row["ones"].isdigit()]
    listed = [row for row in listed if "*" not in row["file"]]
    assert len(listed) > 50
    for row in listed:
        path, options = data_folder / "data" / row["file"], {}
        if path.name == "matuskovo.csv":
            with pytest.raises(InputError, match="--columns"):
                ferrers.read(path)
            options = {"columns": "9-34"}
        matrix = ferrers.read(path, **options)
        expected = [int(row[key]) for key in ("rows", "columns", "ones")]
        assert [*matrix.shape, matrix.ones] == expected, path.name
        assert ferrers.read(io.BytesIO(path.read_bytes()), **options) == matrix, path.name
