"""PrefLib's approval ballots: a row for each voter, a column for each alternative."""

import re

import numpy as np

from ferrers.core.errors import InputError
from ferrers.core.headings import shown
from ferrers.core.matrix import Matrix, require_size
from ferrers.core.values import present
from ferrers.files.options import Options
from ferrers.files.records import content_lines, index, whole
from ferrers.files.source import Document

# The most groups that a ballot of each data type may have, if it is to be one of approval.
_GROUPS = {"toc": 2, "toi": 1}


def read(document: Document, options: Options) -> Matrix:
    """A voter approves of the first category. A threshold counts the categories up from 0."""
    matches = (re.match(r"\s*#([^:]*):(.*)", line) for line in document.lines)
    facts = {match[1].strip().upper(): match[2].strip() for match in matches if match}
    if not re.fullmatch(r"[0-9]{1,30}", stated := facts.get("NUMBER ALTERNATIVES", "")):
        raise InputError("a PrefLib file has a line '# NUMBER ALTERNATIVES: N'")
    size, kind = int(stated), facts.get("DATA TYPE", "cat").lower()
    ballots = [_ballot(line, text, size, kind) for line, text in content_lines(document.lines, "#")]
    voters = sum(count for count, _ in ballots)
    require_size(voters, size)
    if facts.get("NUMBER VOTERS", str(voters)) != str(voters):
        declared = shown(facts["NUMBER VOTERS"])
        raise InputError(f"the file declares {declared} voters, but has the ballots of {voters:,}")
    top = max(2, *(len(groups) for _, groups in ballots)) - 1
    scores = np.zeros((len(ballots), size), np.min_scalar_type(top))
    for row, (_, groups) in zip(scores, ballots, strict=True):
        for place, group in enumerate(groups):
            row[group] = top - place
    if options.threshold is None and top > 1:
        first = shown(facts.get("CATEGORY NAME 1", "the first"))
        document.notes.append(
            f"of {top + 1} categories only {first} made 1 (--threshold {top - 2} adds the second)"
        )
    ones = present(
        scores == top if options.threshold is None else scores, options.threshold, document.notes
    )
    keys = [str(number + 1) for number in range(size)]
    names = [facts.get(f"ALTERNATIVE NAME {key}", key) for key in keys]
    return Matrix(ones.repeat([count for count, _ in ballots], 0), None, names)


def _ballot(line: int, text: str, size: int, kind: str) -> tuple[int, list[list[int]]]:
    """How many voters cast it, and the alternatives in each of its categories."""
    count, colon, rest = "".join(text.split()).partition(":")
    groups = re.findall(r"\{[^{}]*\}|[^,{}]+", rest)
    if kind != "cat" and len(groups) > _GROUPS.get(kind, 0):
        raise InputError(
            f"this PrefLib file ({shown(kind)}) holds no approval ballots; use the .cat file of "
            "its data set, or save a 0/1 table of what each voter approves as CSV"
        )
    if not colon or ",".join(groups) != rest:
        raise InputError(
            f"line {line}: expected a ballot such as '3: {{1,2}},3', not {shown(text)}"
        )
    words = (filter(None, group.strip("{}").split(",")) for group in groups)
    listed = [[index(word, size, line) for word in group] for group in words]
    if len({each for group in listed for each in group}) < sum(map(len, listed)):
        raise InputError(f"line {line}: an alternative is listed twice")
    return whole(count, line, "the number of voters"), listed
