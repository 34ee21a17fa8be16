"""A solver's output as Windows shells save it."""

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import ferrers

SWITCH = [[1, 0], [0, 1]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_decode_reads_any_encoding(tmp_path, encoding):
    ferrers.export(SWITCH, "nested", tmp_path / "model.wcnf")
    with RC2(WCNF(from_file=str(tmp_path / "model.wcnf"))) as solver:
        literals = " ".join(map(str, solver.compute()))
    output = f"c résolu\r\ns OPTIMUM FOUND\r\nv {literals}\r\n"
    (tmp_path / "out").write_bytes(output.encode(encoding))
    result = ferrers.decode(SWITCH, tmp_path / "model.wcnf.map.json", tmp_path / "out")
    assert (result.cost, result.details["claims_optimum"]) == (1, True)
