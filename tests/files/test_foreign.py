"""Formats without a reader are refused by name, as a matrix and as a graph."""

import io
import pickle

import networkx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from ferrers import InputError
from ferrers.reductions import SOURCES
from ferrers.reductions.reading import read_source


def saved(write, *content, kind=io.BytesIO):
    file = kind()
    write(file, *content)
    return file.getvalue()


FOREIGN = {
    "MATLAB": saved(scipy.io.savemat, {"a": np.eye(2)}),
    "Octave": "# Created by Octave\n# name: a\n# type: matrix\n# rows: 1\n# columns: 2\n 1 0\n",
    "Harwell-Boeing": saved(scipy.io.hb_write, scipy.sparse.csc_array(np.eye(2)), kind=io.StringIO),
    "npz": saved(np.savez, np.eye(2)),
    "pickle": pickle.dumps([[1, 0]]),
    "GEXF": "\n".join(networkx.generate_gexf(networkx.path_graph(2))),
    "NEXUS": "#nexus\nbegin data;\nmatrix\np 01\nq 10\n;\nend;\n",
    "TNT": "xread\n2 2\np 01\nq 10\n;\n",
    "FASTA": ">p\n0110\n>q\n1100\n",
    "PHYLIP": " 2 8\nwren      ACGT ACGT\nowl       AC-T ACGA\n",
    "CANOCO": "Two plots\n(I3,2(I3,F4.1))      2\n  1  1 2.0\n  2  2 1.0\n  0\n",
    "TSPLIB": "NAME: a\nTYPE: TSP\nDIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 0 1\nEOF\n",
    "SLF": "[Lattice]\n1\n1\n[Objects]\np\n[Attributes]\na\n[relation]\n1\n",
    "JSON": "[[1, 0],\n [0, 1]]\n",
    "ARFF": "% birds\n@RELATION birds\n@attribute a {0,1}\n@data\n1\n0\n",
    "R source": "structure(c(1, 0, 0, 1), dim = c(2L, 2L))\n",
    "DOT": "graph G {\na -- b;\n}\n",
    "LEDA": "LEDA.GRAPH\nstring\nint\n-1\n2\n|{a}|\n|{b}|\n",
    "Trivial Graph": "1 a\n2 b\n#\n1 2\n",
    "LIBSVM": "1 1:1 3:1\n-1 2:0.5\n",
    "PrefLib": "# DATA TYPE: soi\n# NUMBER ALTERNATIVES: 2\n1: 2,1\n",
}
NEIGHBOURS = {"METIS": "3 2\n2\n1 3\n2\n", "adjacency list": "0 1 2\n1 2\n2\n"}


@pytest.mark.parametrize("name", FOREIGN)
def test_as_a_matrix(read, name):
    with pytest.raises(InputError, match=f"this .*{name}.*; "):
        read(FOREIGN[name])


@pytest.mark.parametrize("name", FOREIGN | NEIGHBOURS)
def test_as_a_graph(tmp_path, name):
    content = (FOREIGN | NEIGHBOURS)[name]
    (tmp_path / "a").write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(InputError, match=f"this .*{name}.*; "):
        read_source(tmp_path / "a", SOURCES["hamiltonian-path"])
