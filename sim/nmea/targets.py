"""The radar tells a plotter its targets (TTM and TLL) and own ship's data (OSD) in these sentences."""

import cmath
import math
import re
from collections.abc import Iterator, Sequence
from datetime import datetime

from msgspec.structs import replace

from sim.base.units import KNOT, MILE
from sim.geo.frames import vector
from sim.geo.projection import Projection
from sim.nmea.ais import to_six_bit
from sim.nmea.sentences import LONGEST_SENTENCE, format_direction, format_position, format_time, sentence
from sim.radar.targets import Target
from sim.readings.published import State

LOST_REPORTS = 3  # so that one lost datagram leaves no ghost on the plotter
_STATUS = {"acquiring": "Q", "tracking": "T", "lost": "L"}
_LEAST_RANGE = 0.001  # miles; a plotter takes 0 to mean lost
_LONGEST_TCPA = 999.9  # minutes
_RESERVED = re.compile(r"[!$*,\\^~]")


class LostTargetRepeater:
    """This reports as lost any target that has gone, even by a cancel or a seek, since a plotter keeps it till then."""

    def __init__(self) -> None:
        self._reported: dict[int, tuple[Target, int]] = {}  # by number, with the reports of its loss that are left

    def to_report(self, targets: Sequence[Target]) -> list[Target]:
        gone = {n: (replace(last, status="lost"), left - 1) for n, (last, left) in self._reported.items() if left}
        self._reported = gone | {target.number: (target, LOST_REPORTS) for target in targets if target.status != "lost"}
        return [target for target, _ in self._reported.values()]


def own_ship_data(state: State) -> bytes:
    """Return OSD. Her course and speed are by the bottom log, to which the targets' true motion is referred."""
    over_ground = complex(state.ground_u_ms, state.ground_v_ms)
    course = format_direction(state.heading_deg + math.degrees(cmath.phase(over_ground)))
    speed, current = (
        f"{abs(over_ground) / KNOT:.1f}",
        (format_direction(state.current_to_deg), f"{state.current_kn:.1f}"),
    )
    return sentence("RAOSD", format_direction(state.heading_deg), "A", course, "B", speed, "B", *current, "N")


def target_reports(
    targets: Sequence[Target], state: State, antenna_x: float, projection: Projection, utc: datetime
) -> Iterator[bytes]:
    """Yield TTM and TLL. A plotter lays a target off from her antenna now, so each is carried on to that moment."""
    if not targets:
        return
    ages = [0.0 if target.status == "lost" else state.t_s - target.t_s for target in targets]
    places = [target.place + target.relative_velocity * age for target, age in zip(targets, ages, strict=True)]
    degrees = projection.to_degrees([state.north_m + p.real for p in places], [state.east_m + p.imag for p in places])
    antenna, time = vector(antenna_x, state.heading_deg), format_time(utc)
    for target, age, place, (lat, lon) in zip(targets, ages, places, degrees.tolist(), strict=True):
        number, status, how = f"{target.number:02}", _STATUS[target.status], "A" if target.automatic else "M"
        miles, bearing = max(abs(place - antenna) / MILE, _LEAST_RANGE), math.degrees(cmath.phase(place - antenna))
        name = " ".join(_RESERVED.sub(" ", to_six_bit(target.name)).split()) or f"TGT{number}"
        data = ("RATTM", number, f"{miles:.3f}", format_direction(bearing), "T", *_motion_fields(target, age), "N")
        yield _sentence_with_name(data, name, (status, "", time, how))
        yield _sentence_with_name(("RATLL", number, format_position(lat, lon, decimals=4)), name, (time, status, ""))


def _motion_fields(target: Target, age: float) -> tuple[str, ...]:
    if target.cpa_m is None or target.tcpa_s is None:
        return "", "", "T", "", ""
    minutes = min(max((target.tcpa_s - age) / 60, -_LONGEST_TCPA), _LONGEST_TCPA)
    return (
        f"{target.speed_kn:.1f}",
        format_direction(target.course_deg),
        "T",
        f"{target.cpa_m / MILE:.2f}",
        f"{minutes:z.1f}",
    )


def _sentence_with_name(before: Sequence[str], name: str, after: Sequence[str]) -> bytes:
    """Return a sentence with as much of the name as there is room for."""
    room = LONGEST_SENTENCE - len(sentence(*before, "", *after))
    return sentence(*before, name[:room].rstrip(), *after)
