import numpy as np
import pandas
import pytest

import ferrers
from ferrers import InputError

rdata = pytest.importorskip("rdata")
WEB = pandas.DataFrame(
    {"a": [2.0, 0.0], "é": [np.nan, 1.0]}, index=pandas.Index(["p", "q"], object)
)


@pytest.mark.parametrize("compression", ["gzip", "bzip2", "xz", None])
@pytest.mark.parametrize("form", ["xdr", "ascii"])
def test_every_serialisation(tmp_path, spelled, compression, form):
    rdata.write_rds(tmp_path / "one", WEB, file_format=form, compression=compression)
    rdata.write_rda(
        tmp_path / "all", {"web": WEB, "n": 3}, file_format=form, compression=compression
    )
    for name in ("one", "all"):
        assert spelled(ferrers.read(tmp_path / name)) == "p q|a é|1? 01"


@pytest.mark.parametrize(
    ("value", "options", "expected"),
    [
        (np.array([[1, 0, 0], [2, 0, 7]], np.int32), {}, "||100 101"),
        (np.array([[True, False]]), {}, "||10"),
        (WEB, {"columns": [2], "rows": [2]}, "q|é|1"),
        (pandas.DataFrame({"a": [1.0, 0], "b": [1.0, 1]}, index=range(1, 3)), {}, "1 2|a b|11 01"),
        (pandas.DataFrame({"site": [7.0, 9], "b": [1.0, 0]}, index=range(1, 3)), {}, "7 9|b|1 0"),
        (
            pandas.DataFrame(
                {
                    "site": pandas.Categorical(list("ppq")),
                    "species": pandas.Categorical(list("abb")),
                },
                index=range(1, 4),
            ),
            {},
            "p q|a b|11 01",
        ),
    ],
)
def test_kinds_of_table(tmp_path, spelled, value, options, expected):
    rdata.write_rds(tmp_path / "a.rds", value)
    assert spelled(ferrers.read(tmp_path / "a.rds", **options)) == expected


def test_one_of_several_objects(command, tmp_path):
    path = tmp_path / "a.RData"
    rdata.write_rda(path, {"web": WEB, "study": {"spe": np.eye(3), "title": "x"}})
    with pytest.raises(InputError, match=r"--object NAME: 'web' \(2 x 2\), 'study\$spe' \(3 x 3\)"):
        ferrers.read(path)
    assert ferrers.read(path, object="study$spe") == ferrers.read(path, object="spe")
    assert command("convert", path, "-", "--object", "web")[1] == ",a,é\np,1,NA\nq,0,1\n"
    with pytest.raises(InputError, match="did you mean 'web'"):
        ferrers.read(path, object="webs")


def test_no_table_and_damage(tmp_path, read):
    rdata.write_rda(tmp_path / "a", {"cube": np.ones((2, 2, 2))}, compression=None)
    with pytest.raises(InputError, match="no matrix of two dimensions"):
        ferrers.read(tmp_path / "a")
    with pytest.raises(InputError, match="damaged"):
        read((tmp_path / "a").read_bytes()[:60])
