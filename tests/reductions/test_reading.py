"""Source files as people and programs write them."""

import gzip

import networkx as nx
import pytest

from ferrers import InputError
from ferrers.reductions import SOURCES
from ferrers.reductions.reading import read_source


@pytest.fixture
def read(tmp_path):
    def call(content, problem="hamiltonian-path", format=None):
        path = tmp_path / "source"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_source(path, SOURCES[problem], format)[0]

    return call


@pytest.mark.parametrize(
    "content",
    [
        "0 1\n1 2\n3\n",
        "# a comment\r\n\r\n0\t1\r\n1\t2\r\n3\t\r\n",
        "\ufeffsource,target\n0,1\n1,2\n2,1\n3,\n,\n",
        'My little graph\nu;v\n"0";"1"\n"1";"2"\n"3"',
        "0 1 {}\n1  2 {'weight': 1.0, 'colour': 'red'}\n3 # alone",
        "0, 1, 1\n1 2\n3",
        "0 1\n1 2\n3".encode("utf-16"),
        gzip.compress(b"0 1\n1 2\n3", mtime=0),
        "id,Target,Source,Type\na,1,0,plain\nb,2,1,plain\nc,,3",
        "4 4 2\n0 1\n1 2\n",
        "Cg\n",
        ">>graph6<<Cg",
        ":Cd\n",
    ],
)
def test_graphs(read, content):
    graph = read(content)
    assert (list(graph), list(graph.edges)) == ([0, 1, 2, 3], [(0, 1), (1, 2)])


@pytest.mark.parametrize(
    "content",
    [
        "c a path\np edge 4 2\ne 1 2\ne 2 3\n",
        "p col 4 4\ne 1 2\ne 2 1\nc between\ne 2 3\ne 3 2",
        "p tw 4 2\n1 2\n2 3",
        "p edge 4 4\nn 1 5\ne 1 2\ne 2 3",
        "*Vertices 4\n*Edges\n1 2\n2 3",
        "% sym unweighted\n% 2 4 4\n1 2\n2 3",
        "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n3 2",
        "dl n=4 format=edgelist1\ndata:\n1 2\n2 3",
        "0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0",
        "0100\n1010\n0100\n0000",
        ",2,1,3,4\n1,1,0,0,0\n2,0,1,1,0\n3,1,0,0,0\n4,0,0,0,0",
    ],
)
def test_numbered_graphs(read, content):
    graph = read(content)
    assert (list(graph), list(graph.edges)) == ([1, 2, 3, 4], [(1, 2), (2, 3)])


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_pajek])
def test_a_path_from_networkx_has_a_hamiltonian_path(command, tmp_path, write):
    write(nx.path_graph("abc"), tmp_path / "path")
    status, out, err = command("reduce", "hampath-c1p", tmp_path / "path")
    assert (status, "answer: yes" in out, "3 vertices, 2 edges" in err) == (0, True, True)


@pytest.mark.parametrize(
    ("content", "options", "vertices", "note"),
    [
        ("4 5\n0 1\n1 2\n2 3\n3 0\n0 2", {}, 4, "line 1 gives the size"),
        ("4 5\n0 1\n1 2\n2 3\n3 0\n0 2", {"header": False}, 6, "6 edges"),
        ("5 3\n1 2\n2 3\n3 4", {}, 5, "line 1 gives the size"),
        ("3\n0 1\n1 2", {}, 3, "line 1 gives the size"),
        ("3 2\n2 1\n1 0", {}, 4, "if it is the size, use --header"),
        ("3 2\n2 1\n1 0", {"header": True}, 3, "2 edges"),
        ("tomb find\np a\np b", {}, 5, "if it names the columns, use --header"),
        ("tomb find\np a\np b", {"header": True}, 3, "line 1 names the columns"),
        ("*Vertices 2\n*Arcs\n1 2", {}, 2, "arcs read as edges"),
    ],
)
def test_a_doubt_is_noted(tmp_path, content, options, vertices, note):
    (tmp_path / "source").write_text(content)
    graph, notes = read_source(tmp_path / "source", SOURCES["hamiltonian-path"], **options)
    assert len(graph) == vertices
    assert note in "; ".join(notes)


def test_two_modes_keep_their_sides_and_directions(read):
    graph = read("% bip unweighted\n1 1\n2 1", "biclique")
    assert dict(graph.nodes(data="bipartite")) == {"row 1": 0, "row 2": 0, "column 1": 1}
    assert list(read(",a,b\np,1,0\nq,1,1", "biclique").edges) == [*map(tuple, ["pa", "qa", "qb"])]
    arcs = read("*Vertices 3 1\n*Arcs\n1 2\n3 1", "feedback-arc-set").edges
    assert list(arcs) == [(1, 2), (3, 1)]


def test_names_stay_text(read):
    assert list(read("New York,007\nKöln,7\n")) == ["New York", "007", "Köln", "7"]
    assert list(read("a b\nb c\n1 2")) == ["a", "b", "c", "1", "2"]
    assert list(read("p q\nc d\ne p").edges) == [("p", "q"), ("p", "e"), ("c", "d")]
    assert list(read("a \u00e9\ne\u0301 b")) == ["a", "\u00e9", "b"]
    assert list(read("a\nb\n")) == ["a", "b"]
    assert list(read("Cg", format="edges")) == ["Cg"]


def test_arcs_keep_their_direction(read):
    for content in ("2 1\n", "to,from\n1,2", "p sp 2 1\na 2 1 1\n"):
        assert list(read(content, "two-dimension-extension").edges) == [(2, 1)]


def test_large_graph6(read):
    graph = nx.cycle_graph(70)
    assert nx.utils.graphs_equal(read(nx.to_graph6_bytes(graph)), graph)


@pytest.mark.parametrize(
    "content",
    [
        "c two\np cnf 3 2\n1 -2 3 0\n-1 2 2 0\n",
        "p  cnf 3  2\n1 -2\n3 0 -1 2 2",
        "p cnf 3 2\n 1 -2 3 0\n-1 2 2 0\n%\n0\n",
    ],
)
def test_formulas(read, content):
    assert read(content, "3sat") == (3, ((1, -2, 3), (-1, 2, 2)))


@pytest.mark.parametrize(
    ("content", "problem", "message"),
    [
        ("\n \n", "3sat", "empty"),
        ("1 2 3 0", "3sat", "line 1: expected 'p cnf"),
        ("p edge 2 1\ne 1 2", "3sat", "expected a formula"),
        ("p cnf 2 1\n1 2 3 0", "3sat", "line 2: literal 3 is beyond"),
        ("p cnf 3 2\n1 2 3 0", "3sat", "2 clauses are declared, but 1"),
        ("p cnf 3 1\n1 x 3 0", "3sat", "line 2: a literal must be"),
        ("p cnf 99999999999 1\n1 2 3 0", "3sat", "limit"),
        ("p cnf 3 99999999999999\n1 2 3 0", "3sat", "declared"),
        (f"p cnf {'9' * 5000} 1\n1 0", "3sat", "whole number"),
        ("p cnf 3 1\n1 2 3 0", "hamiltonian-path", "this is a formula"),
        ("p edge 99999999999 1\ne 1 2", "hamiltonian-path", "limit"),
        ("p edge -2 0", "hamiltonian-path", "whole number"),
        ("p edge 2 1\ne 0 1", "hamiltonian-path", "line 2: '0' is not"),
        ("p edge 3 3\ne 1 2", "hamiltonian-path", "1 of 3 edges"),
        ("p edge 3 1\nq 1 2", "hamiltonian-path", "line 2: 'q' does not"),
        ("e 1 2\ne 2 3", "hamiltonian-path", "p edge"),
        ("p edge 3\ne 1 2\ne 2 3", "hamiltonian-path", "p edge"),
        ("~~~~~~~~", "hamiltonian-path", "limit"),
        (":~~~~~~~~", "hamiltonian-path", "limit"),
        ("~", "hamiltonian-path", "wrong length"),
        ("Cgg", "hamiltonian-path", "wrong length"),
        ("Cg\nCg", "hamiltonian-path", "line 2: a file holds one graph"),
        ("one two three\nfour five six", "hamiltonian-path", "line 1: expected two vertices"),
        ("a -- b\nb -- c", "hamiltonian-path", "line 1: expected two vertices"),
        ("nodes: 3\nedges: 2", "hamiltonian-path", "line 1: expected two vertices"),
        ("1 2 5 1990\n2 3 5 1991", "hamiltonian-path", "neither an edge list nor"),
        (",a,b\na,0,NA\nb,1,0", "hamiltonian-path", "not known whether 'a' and 'b'"),
        ("*Vertices 2\n*Edges\n1 2", "feedback-arc-set", "no directions"),
        ("Cg", "feedback-arc-set", "no directions"),
        ("0 1\n1 2 3 4", "hamiltonian-path", "line 2 has 4 cells"),
        ("0 1 0\n1 2 1\n2 3", "hamiltonian-path", "line 1: .* weight 0"),
        ('a,"b\nc,d', "hamiltonian-path", "line 1: a quote"),
        (bytes(range(32)) * 9, "hamiltonian-path", "binary"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_files(read, content, problem, message):
    with pytest.raises(InputError, match=f"source: .*{message}"):
        read(content, problem)
