"""Bell-book entries from earlier releases have words alone, so their fields are filled in as they are read.

This is the only code that reads an entry's English. The wordings below are those that the earlier releases wrote, and
must not follow any later change of wording.
"""

import re

from msgspec.structs import replace

from sim.readings.published import ALL_GEAR, ENGINE, TOWLINE, Entry, MarkedPlace

_FAILURES = {
    "Rudder jammed": "rudder",
    "One steering pump out": "steering pump",
    "Blackout": "power",
    "Engine will not go astern": "astern",
    "No starting air": "starting air",
    "Bow thruster tripped": "bow thrust",
    "Stern thruster tripped": "stern thrust",
}
_REPAIRS = {f"{gear.capitalize()} restored": gear for gear in _FAILURES.values()} | {"All failures cleared": ALL_GEAR}
_MARKER = re.compile(r"Marker (-?\d+) (-?\d+) ?(.*)")
_SOUNDED = re.compile(r"(?:Sound|.* sounds) (?:the (anchor|aground) bell|(.+ blasts?))")
_BLASTS = re.compile(r"(?:(\d{1,2}) )?(short|prolonged)")
_TUG = re.compile(r"(?:^|\. )(Forward|Aft|Second forward|Second aft) tug\b")
_ENGINE_ORDER = re.compile("ahead|astern|engine|sea speed", re.IGNORECASE)


def upgrade_entry(entry: Entry) -> Entry:
    """Return an old entry with the fields that it would be given today."""
    if entry.kind == "pupil":
        return replace(entry, pupil=entry.text.removeprefix("Pupil: "))
    if entry.kind == "marker" and (marker := _MARKER.fullmatch(entry.text)):
        return replace(entry, marker=MarkedPlace(float(marker[1]), float(marker[2]), marker[3]))
    if entry.kind in ("order", "signal") and (sounded := _SOUNDED.fullmatch(entry.text)):
        return replace(entry, bell=sounded[1] or "", blasts=_read_blasts(sounded[2] or ""))
    if entry.kind == "alarm" and entry.text in _FAILURES:
        return replace(entry, gear=_FAILURES[entry.text])
    if entry.kind == "alarm" and entry.text in _REPAIRS:
        return replace(entry, gear=_REPAIRS[entry.text], restored=True)
    if entry.kind in ("order", "report", "alarm", "parting") and (stations := _TUG.findall(entry.text)):
        gear = TOWLINE if entry.text.endswith("line parted") else ""
        return replace(entry, tugs=tuple(station.lower() for station in stations), gear=gear)
    if entry.kind == "order" and not entry.unseen and _ENGINE_ORDER.search(entry.text):
        return replace(entry, gear=ENGINE)
    return entry


def _read_blasts(words: str) -> str:
    """Return the dots and dashes for words such as "1 prolonged and 2 short blasts"."""
    return "".join(("." if length == "short" else "-") * int(count or 1) for count, length in _BLASTS.findall(words))
