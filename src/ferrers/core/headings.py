"""What the name of a row or column suggests. A name is only ever evidence beside the values."""

import re

_LABELS = (
    r"(.*[\W_])?(id|no|nr|num|number|code|name|label|index|key)\.?|#|unnamed: 0|\.\.\.1|"
    r"(site|plot|sample|row|object|obj|item|station|grave|relev[eé]|quadrat|case|specie|taxon|"
    r"island|year|subject|respondent|patient|unit|context|node|rowname|otu|spp?)s?(id)?"
)
_TOTALS = r"((grand|row|column|col|sub)[\W_]*)?(totals?|sums?|summe|gesamt):?|all|σ|"  # noqa: RUF001
_QUANTITIES = (
    r"(.*[\W_])?(abundance|altitude|area|depth|distance|elevation|frequency|height|lat|latitude|"
    r"layer|length|lon|longitude|mean|richness|sum|temperature|total|width|year)([\W_].*)?|ph|"
    r".*[(\[]([kcm]?m[2²]?|ha|[km]?g|%|°c?)[)\]]"
)


def announces_labels(name: str) -> bool:
    return bool(re.fullmatch(_LABELS, name.strip().lower()))


def announces_totals(name: str) -> bool:
    """Whether a name is one of totals. The margin of a table often has none."""
    return bool(re.fullmatch(_TOTALS, name.strip().lower()))


def announces_quantity(name: str) -> bool:
    return bool(re.fullmatch(_QUANTITIES, name.strip().lower()))


def series_of(name: str) -> str:
    """What a name shares with the others of its series, as in sp1, sp2 or Plant a, Plant b."""
    name = name.strip()[:100]
    if re.search(r"\d", name):
        return re.sub(r"\d+[a-z]?", "0", name)
    return "*" if len(name) == 1 else re.sub(r"(?<=[\W_])[^\W_]+$", "*", name)


def shown(word: str) -> str:
    """A name or a cell's text, for a message."""
    return repr(word if len(word) <= 40 else word[:37] + "...")
