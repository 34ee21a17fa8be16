"""Long tables with more columns than two labels and a value: read rightly, or with right advice."""

import re
from itertools import permutations

import pytest

from ferrers import InputError

COLUMNS = {
    "site": ["p", "p", "q", "q", "r", "p"],
    "species": ["owl", "tit", "tit", "jay", "owl", "owl"],
    "count": [2, 1, 4, 1, 3, 1],
    "year": [2020, 2020, 2021, 2020, 2021, 2021],
    "date": ["2020-05-01", "2020-05-01", "2021-06-02", "2020-05-03", "2021-06-02", "2021-06-02"],
    "warmth": [0, -1.5, 3, 2.5, 0, 8],
    "record": [1, 2, 3, 4, 5, 6],
    "weather": ["wet", "wet", "dry", "wet", "dry", "dry"],
}
RIGHT = "p q r|owl tit jay|110 011 100"


def table(names, header=None):
    rows = [header or names, *zip(*(COLUMNS[name] for name in names), strict=True)]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize("format", [None, "long"])
@pytest.mark.parametrize("extra", ["year", "date", "warmth", "record", "weather"])
def test_extra_columns_in_any_order(read, follow, spelled, extra, format):
    for names in permutations(["site", "species", "count", extra]):
        if names.index("site") < names.index("species"):
            try:
                matrix = read(table(names), format=format)
            except InputError:
                matrix = follow(table(names), format=format)
            assert spelled(matrix) == RIGHT, names


@pytest.mark.parametrize(
    "text",
    [
        table(["year", "site", "species", "count"], ["vuosi", "paikka", "laji", "määrä"]),
        table(["date", "site", "species"], ["päivä", "paikka", "laji"]) + "2021-06-02,r,owl\n",
        table(["site", "count", "species"]).partition("\n")[2],
        table(["site", "species", "warmth"]),
        table(["site", "species", "weather", "warmth", "record"]),
    ],
)
def test_the_advice_needs_no_known_names(follow, spelled, text):
    assert spelled(follow(text)) == RIGHT


def test_a_list_of_numbers_only(follow, spelled):
    text = "year,site,species,count\n2020,1,7,2\n2020,2,7,1\n2021,1,9,5\n2021,1,7,1\n"
    assert spelled(follow(text)) == "1 2|7 9|11 10"


def test_choosing_two_columns_of_words_makes_a_list(read, spelled):
    assert spelled(read(table(list(COLUMNS)[::-1]), columns="site,species,count")) == RIGHT


@pytest.mark.parametrize("header", ["site,species,count\n", "paikka,laji,määrä\n", ""])
@pytest.mark.parametrize("bad", range(6))
def test_one_bad_count_is_blamed_on_its_cell(read, header, bad):
    lines = table(["site", "species", "count"]).splitlines()[1:]
    lines[bad] = re.sub(r"\d$", "a few", lines[bad])
    with pytest.raises(InputError, match=f"line {bad + 1 + bool(header)}, column 3 holds 'a few'"):
        read(header + "\n".join(lines))
