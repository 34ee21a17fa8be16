import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

import ferrers

SAMPLES = Path(__file__).parents[2] / "instances" / "samples"


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "cxt", "CTX", "mtx"])
def test_convert_keeps_labels_and_missing_cells(command, tmp_path, suffix):
    output = tmp_path / f"graves.{suffix}"
    status, out, err = command("convert", SAMPLES / "graves.csv", output, "--columns=3-7", "--json")
    assert (status, json.loads(out)["shape"]) == (0, [6, 5])
    err = " ".join(err.split())
    assert err.count("graves.csv") == 1
    assert "6 x 5, 12 ones, row and column labels, 1 missing cell" in err
    assert "counts made binary" in err
    assert ferrers.read(output) == ferrers.read(SAMPLES / "graves.csv", columns="beaker:brooch")


def test_standard_input_and_output(command, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b";a;b\np;x;\n")))
    status, out, err = command("convert", "-", "-", "--transpose")
    assert (status, out) == (0, ",p\na,1\nb,0\n")
    assert err.startswith("standard input: 2 x 1")


def test_fimi_says_what_it_loses(command, tmp_path):
    status, _, err = command("convert", SAMPLES / "vehicles.cxt", tmp_path / "a.fimi")
    assert (status, (tmp_path / "a.fimi").read_text()) == (0, "1 4\n2\n2 3 5\n4\n1 3 4 5\n")
    assert "does not keep the labels" in err


@pytest.mark.parametrize(
    ("output", "message"),
    [("a.docx", "cannot tell a format"), ("none/a.csv", "no folder"), ("in.csv", "also an input")],
)
def test_a_bad_output_is_refused(command, tmp_path, output, message):
    (tmp_path / "in.csv").write_text("2,0\n")
    status, _, err = command("convert", tmp_path / "in.csv", tmp_path / output)
    assert status == 2
    assert message in err
    assert (tmp_path / "in.csv").read_text() == "2,0\n"


def test_reading_a_csv_loads_no_other_format():
    script = (
        f"import ferrers, sys; ferrers.read({str(SAMPLES / 'birds.csv')!r}); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    heavy = {"scipy", "networkx", "openpyxl", "matplotlib", "pandas", "ferrers.files.pairs"}
    assert not heavy.intersection(loaded)
