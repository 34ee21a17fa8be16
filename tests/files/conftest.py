import re

import pytest

import ferrers


@pytest.fixture
def read(tmp_path):
    """Save text or bytes under a name and read it: read("0,1", name="a.csv", header=False)."""

    def call(content, name="table.txt", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return ferrers.read(path, **options)

    return call


@pytest.fixture
def spelled():
    """A matrix as "rows | columns | cells", with ? for a missing cell and no positional labels."""

    def call(matrix):
        rows, columns = (
            " ".join(labels) if labelled else ""
            for labels, labelled in zip(
                (matrix.row_labels, matrix.column_labels), matrix.labelled, strict=True
            )
        )
        cells = matrix.values + 2 * matrix.missing
        return f"{rows}|{columns}|" + " ".join("".join("01?"[c] for c in row) for row in cells)

    return call


@pytest.fixture
def follow(read):
    """Read, and if a note or a refusal proposes options, read again with those."""

    def call(content, name="table.csv", **options):
        try:
            said = "; ".join(read(content, name, **options).notes)
        except ferrers.InputError as error:
            said = str(error)
        advice = re.search(r"(--format \w+ )?--(columns|rows) \d[\d,-]*", said)
        assert advice, said
        words = advice[0].replace("--", "").split()
        return read(content, name, **options | dict(zip(words[::2], words[1::2], strict=True)))

    return call
