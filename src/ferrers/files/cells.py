"""What the text of one cell means."""

import math
import re

# The kinds of cell. CROSS, TRUTH and ANSWER are marks, which can also be somebody's labels.
BLANK, NUMBER, DOT, MISSING, CROSS, TRUTH, ANSWER, TEXT = range(8)

_SPELLINGS = (
    (DOT, 0.0, ". - \N{EN DASH} \N{EM DASH} \N{MIDDLE DOT}"),
    (MISSING, math.nan, "na ? nan n/a #n/a <na> null"),
    (CROSS, 1.0, "x + * \N{MULTIPLICATION SIGN} \N{CHECK MARK} \N{HEAVY CHECK MARK} \N{BULLET}"),
    (TRUTH, 1.0, "true t wahr vrai verdadero"),
    (TRUTH, 0.0, "false f falsch faux falso"),
    (ANSWER, 1.0, "yes y present"),
    (ANSWER, 0.0, "no n absent"),
)
_WORDS = {word: (kind, value) for kind, value, words in _SPELLINGS for word in words.split()}
_WORDS[""] = (BLANK, 0.0)


def meaning(word: str) -> tuple[int, float]:
    """A cell's kind and value. Digits after a leading zero, as in 007, are a label."""
    word = word.strip().lower()
    if word in _WORDS:
        return _WORDS[word]
    if word[0].isalpha() or "_" in word or (word[0] == "0" and word[1:].isdigit()):
        return TEXT, math.nan
    try:
        value = float(plain_number(word))
    except ValueError:
        return TEXT, math.nan
    return (NUMBER, value) if math.isfinite(value) else (TEXT, math.nan)


def plain_number(word: str) -> str:
    """A number without thousands separators and with a decimal point. A lone comma is decimal."""
    if "," not in word and word.count(".") < 2 and " " not in word and word.isascii():
        return word
    word = word.replace("\N{MINUS SIGN}", "-").replace("\N{FULLWIDTH FULL STOP}", ".")
    grouped = re.fullmatch(r"([+-]?[1-9]\d{0,2}([.,\s])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?", word)
    if grouped and not has_two_readings(word):
        word = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
    return word.replace(",", ".")


def has_two_readings(word: str) -> bool:
    """Whether a number such as 1,234 or 1.234 could hold a decimal or a thousands separator."""
    return word[-4:-3] in (".", ",") and bool(re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", word))


def _needs_guard(label: str) -> bool:
    """Whether a spreadsheet would run this text, or a reader would take it for a blank."""
    return label.lstrip("'").lstrip()[:1] in ("=", "+", "-", "@", "")


def guarded(label: str) -> str:
    """A label as CSV must hold it to stay text: after an apostrophe, which `unguarded` removes."""
    return "'" + label if _needs_guard(label) and meaning(label)[0] != NUMBER else label


def unguarded(word: str) -> str:
    return word[1:] if word.startswith("'") and _needs_guard(word) else word


def tidied(word: str) -> str:
    """Unquoted text without its outer blanks, and with its accents composed."""
    if word.isascii():
        return word.strip()
    from unicodedata import normalize

    return normalize("NFC", word.replace("\N{NO-BREAK SPACE}", " ").strip())


def typed_text(value: object) -> tuple[str, bool]:
    """A typed cell's text, and whether it is a number stored as text, as labels are."""
    if isinstance(value, str):
        text = tidied(value)
        return text, bool(text) and meaning(text)[0] == NUMBER
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return ("" if value is None else str(value).removesuffix(" 00:00:00")), False


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
