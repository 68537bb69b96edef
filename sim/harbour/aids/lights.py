"""This module reads a light's character as a chart prints it, such as "Fl(2+1) G 10s", and its sectors."""

import functools
import re
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from sim.harbour.aids.rhythms import MORSE, Beat, Phase, phases_of, usual_period

COLOURS = {
    "W": "white", "R": "red", "G": "green", "Y": "yellow", "Bu": "blue", "Or": "orange", "Am": "amber", "Vi": "violet",
}  # fmt: skip
_COLOUR_OF = {word.lower(): letter for letter, name in COLOURS.items() for word in (letter, name)}
_RHYTHM_OF = {name.lower(): name for name in ("F", "Fl", "LFl", "Q", "VQ", "UQ", "IQ", "IVQ", "IUQ", "Iso", "Oc", "Mo")}
_RHYTHM_OF |= {
    "fixed": "F", "flashing": "Fl", "flash": "Fl", "gpfl": "Fl", "quick": "Q", "qk": "Q", "qkfl": "Q", "qfl": "Q",
    "vqkfl": "VQ", "intqkfl": "IQ", "isophase": "Iso", "occ": "Oc", "gpocc": "Oc", "occulting": "Oc",
}  # fmt: skip
_MOST_FLASHES = 30  # in a group
_MOST_PARTS = 8  # rhythms, colours, groups or letters in one character
_FOOT = 0.3048
_NUMBER = r"\d{1,5}(?:[.,]\d+)?"


def _alternatives(words: dict[str, str], gap: str = "") -> str:
    return "|".join(gap.join(word) for word in sorted(words, key=len, reverse=True))


# Charts may or may not separate the parts with stops and spaces, so each part is recognised by its own form.
_PART = re.compile(
    rf"""
    (?P<gap>[\s.,+]+)
    | (?P<note>dir|aero|\((?:vert|hor)\.?\))
    | (?P<period>{_NUMBER})\s*s(?:ec(?:ond)?s?)?
    | (?P<feet>{_NUMBER})\s*ft
    | (?P<range>{_NUMBER}(?:[-/]{_NUMBER})*\s*(?:nm|(?-i:M)))
    | (?P<metres>{_NUMBER})\s*m
    | (?P<alternating>alt?)
    | (?P<fixed_and>f(?=l?fl))
    | (?P<rhythm>{_alternatives(_RHYTHM_OF, "[ .]?")})(?:[\s.]*\((?!vert|hor|occas)(?P<group>[^()]*)\))?
    | (?P<colour>{_alternatives(_COLOUR_OF)})
    | (?P<unread>\([^()]*\)|[^\s.+]+)
    """,
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)
_WORD = re.compile(r"[A-Za-z]+")
_BEARINGS = re.compile(rf"(?<![\d.,])({_NUMBER})\s*°?\s*(?:-|\N{{EN DASH}}|to)\s*({_NUMBER})\s*°?$")


class Character(NamedTuple):
    plain: str  # what was understood, in its usual spelling
    colours: tuple[str, ...]
    alternating: bool
    period: float
    phases: tuple[Phase, ...]  # where two overlap, the first counts
    height: float | None
    doubts: tuple[str, ...]  # what was not understood, or had to be assumed

    def phase_at(self, time: float) -> Phase | None:
        """Return the phase that shows at a time, or None while the light is dark."""
        within = time % self.period
        for phase in self.phases:
            if phase.start <= within < phase.end:
                return phase
        return None


class LightSector(NamedTuple):
    """A sector is the arc over which a light shows one character and colour."""

    character: str
    colour: str
    start: float = 0.0  # the true bearing of the light from a ship, in degrees, as charts give it
    width: float = 360.0  # clockwise from there


@dataclass
class _CharacterParts:
    beats: list[Beat] = field(default_factory=list)
    colours: list[str] = field(default_factory=list)
    alternating: bool = False
    period: float = 0.0
    height: float | None = None
    unread: list[str] = field(default_factory=list)


@functools.lru_cache(maxsize=4096)
def read_character(text: str) -> Character:
    """Return a light for any text. Its `doubts` say where it may differ from the light that was meant."""
    parts = _split_character(text)
    doubts = [f"'{' '.join(parts.unread)[:40]}' is not understood"] if parts.unread else []
    if not parts.beats and not parts.alternating and not parts.unread:
        doubts.append("it gives no rhythm")
    beats, colours = parts.beats or [Beat("F")], parts.colours or ["W"]
    alternating = parts.alternating and len(colours) > 1
    if parts.alternating and not alternating:
        doubts.append("it needs two colours to alternate")
    shown = colours if alternating else colours[:1]
    period = parts.period or usual_period(beats) * len(shown)
    is_timeless = beats in ([Beat("F")], [Beat("Q")], [Beat("VQ")], [Beat("UQ")]) and not alternating
    if not parts.period and not is_timeless:
        doubts.append("it gives no period")
    words = ["Al"] if alternating else []
    words += ["+".join(f"{beat.rhythm}({beat.group})" if beat.group else beat.rhythm for beat in beats), "".join(shown)]
    if parts.period or not is_timeless:
        words.append(f"{period:g}s")
    phases = phases_of(beats, shown, period)
    return Character(" ".join(words), tuple(colours), alternating, period, phases, parts.height, tuple(doubts))


def _split_character(text: str) -> _CharacterParts:
    parts, place = _CharacterParts(), 0
    while found := _PART.match(text, place):
        word = _WORD.match(text, place)
        if word and not (place and text[place - 1].isalpha()) and _is_unknown_word(word):
            parts.unread.append(word[0])
            place = word.end()
            continue
        if not _add_part(parts, found):
            parts.unread.append(found[0])
        place = found.end()
    return parts


def _is_unknown_word(word: re.Match[str]) -> bool:
    """Return whether a word cannot be read whole, so that "Racon" is not taken for red, nor "Fog" for fixed."""
    parts = takewhile(lambda found: found.start() < word.end(), _PART.finditer(word.string, word.start()))
    return any(found["unread"] for found in parts)


def _add_part(parts: _CharacterParts, found: re.Match[str]) -> bool:
    """Add a matched part of a character to `parts`; return whether all of it could be used."""
    if found["period"]:
        if parts.period:
            return False
        parts.period = _number(found["period"])
        return parts.period > 0
    if found["rhythm"]:
        rhythm = _RHYTHM_OF[re.sub(r"[ .]", "", found["rhythm"].lower())]
        group = "".join((found["group"] or "").upper().split())
        if parts.period or not _can_follow(parts.beats, rhythm):
            return False
        fits = _is_valid_group(rhythm, group)
        if fits:
            parts.beats.append(Beat(rhythm, "" if group == "1" and rhythm != "Mo" else group))
        else:
            parts.beats.append(Beat("Fl" if rhythm == "Mo" else rhythm))
        return fits
    if found["colour"]:
        if len(parts.colours) == _MOST_PARTS:
            return False
        parts.colours.append(_COLOUR_OF[found["colour"].lower()])
    elif found["fixed_and"]:
        if parts.beats:
            return False
        parts.beats.append(Beat("F"))
    elif found["alternating"]:
        parts.alternating = True
    elif found["feet"]:
        parts.height = _number(found["feet"]) * _FOOT
    elif found["metres"] and parts.height is None:  # a second figure in "m" is a range, in the wrong case
        parts.height = _number(found["metres"])
    return not found["unread"]


def _can_follow(beats: list[Beat], rhythm: str) -> bool:
    """Return whether a rhythm may follow these beats. Only flashes can be added to another rhythm."""
    return not beats or (len(beats) < _MOST_PARTS and rhythm not in ("F", "Iso", "Oc"))


def _is_valid_group(rhythm: str, group: str) -> bool:
    if rhythm == "Mo":
        return 0 < len(group) <= _MOST_PARTS and all(letter in MORSE for letter in group)
    if group in ("", "1"):
        return True
    counts = group.split("+")
    if rhythm not in ("Fl", "LFl", "Q", "VQ", "UQ", "Oc") or len(counts) > _MOST_PARTS:
        return False
    return all(re.fullmatch(r"[0-9]{1,2}", count) and 0 < int(count) <= _MOST_FLASHES for count in counts)


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def read_sectors(light: str, sectors: str) -> tuple[list[LightSector], list[str]]:
    """Return the sectors that a mark's `light` and `light_sectors` give, and the doubts to tell the user."""
    shown, doubts = [], []
    for entry in filter(None, map(str.strip, re.split(r"[;\n]|(?<=[\d°]),\s*(?=[A-Za-z])", sectors))):
        if sector := _read_sector(light, entry):
            shown.append(sector)
        else:
            doubts.append(f"the sector '{entry[:40]}' is not understood, and is left out. Write it as 'R 020-045'.")
    if light and not shown:
        character = read_character(light)
        shown.append(LightSector(light, character.colours[0]))
        if len(set(character.colours)) > 1 and not character.alternating:
            doubts.append(
                f"the light '{light[:40]}' has several colours, and shows {COLOURS[character.colours[0]]} all round. "
                "Give it light_sectors, such as 'W 010-020; R 020-045'."
            )
    for text in dict.fromkeys(sector.character for sector in shown):
        character = read_character(text)
        if character.doubts:
            doubts.append(
                f"in the light '{text[:40]}', {' and '.join(character.doubts)}. It is shown as '{character.plain}'."
            )
    return shown, doubts


def _read_sector(light: str, entry: str) -> LightSector | None:
    """Read a colour or a whole character, followed by its limits unless it shows all round."""
    start, end, text = 0.0, 0.0, entry
    if limits := _BEARINGS.search(entry):
        start, end, text = _number(limits[1]), _number(limits[2]), entry[: limits.start()].strip(" :")
    if max(start, end) > 360:
        return None
    width = (end - start) % 360 or 360.0
    if text.lower() in _COLOUR_OF:
        return LightSector(light or "F", _COLOUR_OF[text.lower()], start, width)
    if not text and light:
        return LightSector(light, read_character(light).colours[0], start, width)
    parts = _split_character(text)
    if not (parts.beats or parts.alternating) or (parts.unread and not limits):
        return None
    return LightSector(text, read_character(text).colours[0], start, width)
