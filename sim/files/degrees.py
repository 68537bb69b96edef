"""Latitudes and longitudes as mariners write them."""

import re

_HEMISPHERES = {"lat": ("N", "S"), "lon": ("E", "W")}
_EXAMPLES = {"lat": "47°16.2'N or 47.27", "lon": "122°25.4'W or -122.4233"}
_NAMES = {"lat": "latitude", "lon": "longitude"}
_FIGURE = r"(\d+(?:\.\d+)?)"
_POSITION = re.compile(rf"([NSEW+-]?) ?{_FIGURE}(?: {_FIGURE})?(?: {_FIGURE})? ?([NSEW]?)", re.ASCII)
_SIGN_BEFORE_DECIMALS = re.compile(r"(?<=\d)[°º'′’](?=\.\d)")  # charts print 16'.2
_SEPARATORS = re.compile(r"(?:[\s°º˚'′’´\"″”:]|DEG|MIN|(?<=\d)-)+")


def parse_position(text: str, axis: str) -> float:
    """Degrees of `lat` or `lon`. The ValueError says what is wrong."""
    words = _SIGN_BEFORE_DECIMALS.sub("", text.strip().upper().replace(",", ".").replace("−", "-").replace("–", "-"))
    found = _POSITION.fullmatch(_SEPARATORS.sub(" ", words).strip())
    mend = f"Write it as {_EXAMPLES[axis]}."
    if not found or (found[1] and found[5]):
        raise ValueError(f"'{text[:40]}' is not a {_NAMES[axis]}. {mend}")
    sign, figures = found[1] or found[5], [figure for figure in found.groups()[1:4] if figure]
    if sign.isalpha() and sign not in _HEMISPHERES[axis]:
        raise ValueError(f"'{text}' is no {_NAMES[axis]}, which is {' or '.join(_HEMISPHERES[axis])}. {mend}")
    if any("." in figure for figure in figures[:-1]) or any(float(figure) >= 60 for figure in figures[1:]):
        raise ValueError(f"'{text}': minutes and seconds are under 60, and only the last figure has decimals. {mend}")
    degrees = sum(float(figure) / 60**place for place, figure in enumerate(figures))
    return -degrees if sign in ("-", "S", "W") else degrees
