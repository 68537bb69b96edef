"""This module works out when a light is lit. A chart gives only the period, so flashes have their usual lengths."""

from typing import NamedTuple

MORSE = {
    "A": ".-", "B": "-...", "C": "-.-.", "D": "-..", "E": ".", "F": "..-.", "G": "--.", "H": "....", "I": "..",
    "J": ".---", "K": "-.-", "L": ".-..", "M": "--", "N": "-.", "O": "---", "P": ".--.", "Q": "--.-", "R": ".-.",
    "S": "...", "T": "-", "U": "..-", "V": "...-", "W": ".--", "X": "-..-", "Y": "-.--", "Z": "--..", "0": "-----",
    "1": ".----", "2": "..---", "3": "...--", "4": "....-", "5": ".....", "6": "-....", "7": "--...", "8": "---..",
    "9": "----.",
}  # fmt: skip
_FLASH_SECONDS = {
    "Fl": (0.5, 1.0), "LFl": (2.0, 1.0), "Q": (0.4, 0.6), "VQ": (0.2, 0.3), "UQ": (0.12, 0.13), "Oc": (1.0, 1.0),
    "Mo": (0.5, 0.5),
}  # fmt: skip
"""Each rhythm has the length of one flash, and of the pause after it."""
_INTERRUPTED = {"IQ": "Q", "IVQ": "VQ", "IUQ": "UQ"}
_DASH = 3  # dots
_BUSY_SHARE = 2 / 3  # of a period, at most, so that a group is told from the next by a longer pause
_PAUSE, _ISOPHASE_PERIOD, _INTERRUPTED_PERIOD = 3.0, 4.0, 10.0  # seconds, where no period is given
_LONGEST_RUN = 200  # flashes

_Interval = tuple[float, float]


class Beat(NamedTuple):
    rhythm: str
    group: str = ""  # such as "2+1", or Morse letters


class Phase(NamedTuple):
    start: float
    end: float
    colour: str
    faint: bool = False  # the steady light between the flashes of FFl


def usual_period(beats: list[Beat]) -> float:
    """Return the period to assume for a light that gives none."""
    if beats[0].rhythm in _INTERRUPTED:
        return _INTERRUPTED_PERIOD
    flashing = [beat for beat in beats if beat.rhythm not in ("F", "Iso")]
    if not flashing:
        return _ISOPHASE_PERIOD
    length = _flash_intervals(flashing, _INTERRUPTED_PERIOD)[1]
    if _is_continuous(beats):
        return length
    return max(length + _PAUSE, length / _BUSY_SHARE)


def phases_of(beats: list[Beat], colours: list[str], period: float) -> tuple[Phase, ...]:
    """Return the lit phases of one period. Alternating colours share it equally, and each shows the whole rhythm."""
    turn = period / len(colours)
    first, rest = beats[0], beats[1:]
    if rest and first.rhythm in ("F", "Iso", "Oc"):
        bright, faint = _lit_intervals(rest, turn), _lit_intervals([first], turn)
        if first.rhythm == "Oc":  # the flashes follow the eclipses
            delay = min(faint[-1][0], turn - bright[-1][1])
            bright = [(start + delay, end + delay) for start, end in bright]
    else:
        bright, faint = _lit_intervals(beats, turn), []
    return tuple(
        Phase(index * turn + start, index * turn + end, colour, is_faint)
        for spans, is_faint in ((bright, False), (faint, True))
        for index, colour in enumerate(colours)
        for start, end in spans
    )


def _is_continuous(beats: list[Beat]) -> bool:
    return beats in ([Beat("Q")], [Beat("VQ")], [Beat("UQ")])


def _lit_intervals(beats: list[Beat], period: float) -> list[_Interval]:
    rhythm = beats[0].rhythm
    if rhythm == "F":
        return [(0.0, period)]
    if rhythm == "Iso":
        return [(0.0, period / 2)]
    spans, length = _flash_intervals(beats, period)
    is_single = len(spans) == 1 and rhythm != "Oc"
    squeeze = min(period * (1.0 if is_single else _BUSY_SHARE) / length, 1.0)
    spans = [(start * squeeze, end * squeeze) for start, end in spans]
    if rhythm == "Oc":  # the flashes are its eclipses
        return list(zip([end for _, end in spans], [*(start for start, _ in spans[1:]), period], strict=True))
    return spans


def _flash_intervals(beats: list[Beat], period: float) -> tuple[list[_Interval], float]:
    """Return the flashes one after another at their usual pace, and the time that they take."""
    time, spans = 0.0, []
    for rhythm, group in beats:
        lit, dark = _FLASH_SECONDS[_INTERRUPTED.get(rhythm, rhythm)]
        if rhythm == "Mo":
            runs = [[lit if sign == "." else _DASH * lit for sign in MORSE[letter]] for letter in group]
        elif rhythm in _INTERRUPTED:
            runs = [[lit] * min(max(int(_BUSY_SHARE * period / (lit + dark)), 2), _LONGEST_RUN)]
        else:
            runs = [[lit] * int(count) for count in (group or "1").split("+")]
        for number, run in enumerate(runs):
            if number:
                time += 2 * dark
            for length in run:
                spans.append((time, time + length))
                time += length + dark
    return spans, time
