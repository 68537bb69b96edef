"""This module parses numbers as people type them, and latitudes and longitudes as mariners write them."""

import math
import re
from collections.abc import Iterable

_HEMISPHERES = {"lat": ("N", "S"), "lon": ("E", "W")}
_POSITION_EXAMPLES = {"lat": "47°16.2'N or 47.27", "lon": "122°25.4'W or -122.4233"}
_AXIS_NAMES = {"lat": "latitude", "lon": "longitude"}
_FIGURE = r"(\d+(?:\.\d+)?)"
_POSITION = re.compile(rf"([NSEW+-]?) ?{_FIGURE}(?: {_FIGURE})?(?: {_FIGURE})? ?([NSEW]?)", re.ASCII)
_SIGN_BEFORE_DECIMALS = re.compile(r"(?<=\d)[°º'′’](?=\.\d)")  # charts print 16'.2
_POSITION_SEPARATORS = re.compile(r"(?:[\s°º˚'′’´\"″”:]|DEG|MIN|(?<=\d)-)+")

_GROUPING_SPACES = re.compile(r"(?<=\d)[\s'’](?=\d{3}(\D|$))")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}


def _normalise_number(text: str) -> str:
    return _GROUPING_SPACES.sub("", text.strip().replace("−", "-").replace("–", "-"))


def decimal_mark(text: str) -> str | None:
    """Return the decimal mark that a number proves, or None: 1,5 proves a comma, and 1,500 proves nothing."""
    bare = _normalise_number(text)
    if _AMBIGUOUS.fullmatch(bare):
        return None
    for mark in ".,":
        if mark in bare and (_PLAIN.fullmatch(bare.replace(mark, ".", 1)) or _GROUPED[mark].fullmatch(bare)):
            return mark
    return None


def common_decimal_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark that a table's cells prove, or None if they prove neither or both."""
    marks = set(map(decimal_mark, cells)) - {None}
    return marks.pop() if len(marks) == 1 else None


def parse_number(text: str, mark: str | None = None) -> float:
    """Read a number, given the file's decimal mark where that is known. The ValueError says what is wrong."""
    bare = _normalise_number(text)
    mark = decimal_mark(bare) or mark
    if mark is None and "," in bare and _AMBIGUOUS.fullmatch(bare):
        whole, part = bare.replace(",", ""), bare.replace(",", ".")
        raise ValueError(f"'{text}' could be {whole} or {part}. Write whichever you mean.")
    mark = mark or "."
    if _GROUPED[mark].fullmatch(bare):
        bare = bare.replace("," if mark == "." else ".", "")
    bare = bare.replace(mark, ".")
    if not _PLAIN.fullmatch(bare) or not math.isfinite(float(bare)):
        raise ValueError(f"'{text[:40]}' is not a number. Write a plain figure such as 12.5, with no unit.")
    return float(bare)


def parse_position(text: str, axis: str) -> float:
    """Return a latitude (`axis` is "lat") or a longitude ("lon") in degrees, or raise a ValueError."""
    words = _SIGN_BEFORE_DECIMALS.sub("", text.strip().upper().replace(",", ".").replace("−", "-").replace("–", "-"))
    found = _POSITION.fullmatch(_POSITION_SEPARATORS.sub(" ", words).strip())
    mend = f"Write it as {_POSITION_EXAMPLES[axis]}."
    if not found or (found[1] and found[5]):
        raise ValueError(f"'{text[:40]}' is not a {_AXIS_NAMES[axis]}. {mend}")
    sign, figures = found[1] or found[5], [figure for figure in found.groups()[1:4] if figure]
    if sign.isalpha() and sign not in _HEMISPHERES[axis]:
        raise ValueError(f"'{text}' is no {_AXIS_NAMES[axis]}, which is {' or '.join(_HEMISPHERES[axis])}. {mend}")
    if any("." in figure for figure in figures[:-1]) or any(float(figure) >= 60 for figure in figures[1:]):
        raise ValueError(f"'{text}': minutes and seconds are under 60, and only the last figure has decimals. {mend}")
    degrees = sum(float(figure) / 60**place for place, figure in enumerate(figures))
    return -degrees if sign in ("-", "S", "W") else degrees
