"""This module has the editor's labels for the schema's tables and keys. A key with none here shows its own name."""

from collections.abc import Iterable
from typing import NamedTuple

from sim.files.document import KeyPath
from sim.files.measures import split_key


class Wording(NamedTuple):
    label: str
    help: str = ""
    one: str = ""  # of a list, what an item is called


TABLES = {
    "": Wording("Exercise", "What the pupil reads before he starts."),
    "start": Wording("Own ship", "Drag her on the chart, and turn her by the ring ahead of her."),
    "weather": Wording("Weather", "As it is at the start. An event can change it."),
    "tide": Wording("Tide", "With no range, the level stands and no tidal stream runs."),
    "currents": Wording("Currents", "From a flow model. In its area they take the place of the harbour's."),
    "limits": Wording("Limits and aids", "Breaking a limit costs points. The briefing says how many."),
    "objectives": Wording("Objectives", "The pupil must meet them in this order.", "Objective"),
    "rules": Wording("Rules", "Seamanship that is scored. The briefing tells the pupil of each.", "Rule"),
    "events": Wording("Events", "It happens when all its conditions hold; with none, at the start.", "Event"),
    "tugs": Wording("Tugs", "Drag her to either side of the bow or the stern.", "Tug"),
    "ships": Wording("Other ships", "She has full physics, and takes her orders from events.", "Other ship"),
    "traffic": Wording("Traffic", "She keeps to her route, whatever is in her way.", "Traffic"),
    "pilot": Wording("Automatic pilot", "How far he is to be like a person. Left alone, he is prompt and exact."),
    "criteria": Wording("Port's criteria", "What a sweep asks of a run, beyond passing."),
    "areas": Wording("Areas", "For objectives, limits, rules and events to refer to.", "Area"),
    "berths": Wording("New berths", "Her midships should come to the middle of it.", "Berth"),
    "demo": Wording(
        "Demonstration", "It happens only at Show me. The automatic pilot has one task at a time.", "Stage"
    ),
}
_KEYS = {
    "name": Wording("Name"),
    ".name": Wording("Title"),
    "teaches": Wording("Teaches", "A few words for the menu."),
    "briefing": Wording("Briefing"),
    "hints": Wording("Hints", one="Add a hint"),
    "level": Wording("Level", "The group in which the menu lists it."),
    "lesson": Wording("Place in the menu"),
    "withheld": Wording("Withhold", "Aids that the bridge does not show."),
    "depth_m": Wording("Depth of open water", "Only where there is no harbour."),
    ".route": Wording("Her route", "An RTZ or GPX file, which the bridge's chart shows."),
    "duration_s": Wording("Ends after"),
    "pass_mark": Wording("Pass mark, of 100"),
    "seed": Wording("Pattern of gusts, waves", "Any whole number. The same one gives the same gusts and waves."),
    "north_m": Wording("North", "Of the harbour's origin."),
    "east_m": Wording("East", "Of the harbour's origin."),
    "lat": Wording("Latitude", "In place of north and east."),
    "lon": Wording("Longitude", "In place of north and east."),
    "start.speed_kn": Wording("Speed", "Through the water. Sternway is negative."),
    "telegraph": Wording("Telegraph", "Left empty, the engine is set to hold her speed."),
    "sail_percent": Wording("Sail set"),
    "lines": Wording("Lines fast", "She must start alongside.", "Add a line"),
    "wind_from_deg": Wording("Wind from", "Degrees, or a point such as NW."),
    "gusts_percent": Wording("Gusts", "The standard deviation of the wind's speed."),
    "gust_shift_deg": Wording("Gusts shift by", "The standard deviation of the wind's direction. 10 is a fickle wind."),
    "wind_shelter": Wording("Lees from the wind", "Land, sheds and other ships shelter her from it."),
    "wave_height_m": Wording("Wave height", "Significant, outside the harbour. Left empty, there are no waves."),
    "wave_period_s": Wording("Wave period", "Of the peak: 6 is a sea, 12 a swell. Left empty, it suits the height."),
    "waves_from_deg": Wording("Waves from", "Degrees, or a point such as NW. Left empty, as the wind."),
    "events.wave_height_m": Wording("Wave height", "Significant, outside the harbour. With 0 the sea dies down."),
    "events.wave_period_s": Wording("Wave period", "Of the peak. Left empty, it stays as it is."),
    "events.waves_from_deg": Wording("Waves from", "Degrees, or a point such as NW. Left empty, it stays as it is."),
    "wind_sea": Wording("Raised by the wind", "The wind and its fetch set the height, the period and the direction."),
    "fetch_km": Wording("Fetch", "For a sea that the wind raises: the open water beyond the chart's edge."),
    "wave_gamma": Wording("Peak of the spectrum", "JONSWAP's gamma: 1 for a fully grown sea, 7 for a swell."),
    "wave_spreading": Wording("Length of crests", "The power of the cosine: 2 for a wind sea, 20 or more for a swell."),
    "current_to_deg": Wording("Current sets to", "Degrees, or a point such as NW."),
    "rain_mm_h": Wording("Rain", "2 is light, 10 heavy and 50 a downpour. It clutters the radar."),
    "ais": Wording("Sends AIS", "Without it she is not on the chart, and has no name on the radar."),
    "height_m": Wording("Mean level", "Above chart datum."),
    "high_water_s": Wording("High water at", "From the start. For one that is past, write -20 min, say."),
    "start_time": Wording("Starts at", "By the clock of the tide and current tables, as 2026-03-14 06:30."),
    "tide.table": Wording("Tide table", "A file of times and heights, as the port publishes it."),
    "currents.table": Wording("Flow model", "A file of times, places and currents."),
    "unit": Wording("Its unit", "Needed only if the table names none."),
    "date_order": Wording("Its dates have", "Needed only if 03/04 could be either."),
    "utc_offset_h": Wording("Its clock, ahead of UTC", "Needed only if the two tables keep different clocks."),
    "datum_m": Wording("Its zero", "Above chart datum."),
    "spring_range_m": Wording("Range at springs", "At which the harbour's tidal streams run at their charted rates."),
    "crs": Wording("Its grid", "For a table with x and y, as EPSG:32632."),
    "bollard_pull_t": Wording("Bollard pull"),
    "fast": Wording("Already fast"),
    "making_fast_s": Wording("Makes fast in"),
    "start_s": Wording("Sets off at", "A negative time puts her part of the way along."),
    "traffic.heading_deg": Wording("Heading, if still"),
    "at_s": Wording("At the time", "Minutes and seconds from the start, as 2:30."),
    "after": Wording("After the event"),
    "before": Wording("Until the event"),
    "unless": Wording("Unless after", "It is called off once this event has happened."),
    "delay_s": Wording("With a delay of", "From the event that it follows, or else from the start."),
    "enters": Wording("When she is in"),
    "leaves": Wording("When she has left"),
    "speed_above_kn": Wording("At a speed above"),
    "speed_below_kn": Wording("At a speed below"),
    "swing_above_deg_min": Wording("At a swing above", "To port is negative."),
    "swing_below_deg_min": Wording("At a swing below", "To port is negative."),
    "berth_within_m": Wording("With the berth within"),
    "turned_deg": Wording("When she has turned", "To port is negative."),
    "events.every_s": Wording("And again every"),
    "events.name": Wording("Name", "Needed only if another event or a rule is to follow it."),
    "to": Wording("To the vessel", "She gets the order, the failure or the repair."),
    "order": Wording("Orders", "In the words that a pilot would use.", "Add an order"),
    "failure": Wording("Failure", "The pupil is not told until he meets it."),
    "gyro_error_deg": Wording("Gyro error", "By how much the gyro reads high. Low is negative."),
    "gyro_drift_deg_min": Wording("Gyro drifts", "By how much its error grows."),
    "position_offset_m": Wording("Position is off by", "The chart shows her this far from where she is."),
    "position_offset_to_deg": Wording("Off toward"),
    "part_towline": Wording("Part the line of", "The tug's station."),
    "follow": Wording("Follow the route", "He does not look out for shoals or traffic."),
    "events.speed_kn": Wording("At a speed of", "Over the ground."),
    "lay_alongside": Wording("Lay her alongside", "Bring her near the berth with a route first."),
    "why": Wording("He explains", "What the pilot says as he begins this stage."),
    "type": Wording("Kind"),
    "objectives.side": Wording("Side to", "To the berth, or to the pilot boat."),
    "boat": Wording("Pilot boat", "One of the other ships. Her coxswain brings her alongside."),
    "sea_m": Wording("Most sea at the ladder", "Left empty, 1.5 m."),
    "boarding_kn": Wording("Boarding speed", "Through the water, within a knot. Left empty, 6 knots."),
    "moored": Wording("Moored, on four lines"),
    "brought_up": Wording("Brought up", "She must be riding to her cable, and no longer dragging or swinging."),
    "within_m": Wording("Distance", "Berthing, the most from the mark. Leaving, the least from the fenders."),
    "objectives.points": Wording("Gate"),
    "objectives.vessel": Wording("Vessel to bring there"),
    "objectives.speed_kn": Wording("At no more than"),
    "swing_deg_min": Wording("Swinging under"),
    "scope": Wording("Scope, in depths", "The least cable, as a multiple of the depth."),
    "using": Wording("While using"),
    "objectives.for_s": Wording("Held for"),
    "rules.points": Wording(
        "Points for a fault", "Left empty, what is usual for the kind. The briefing gives the figure."
    ),
    "rules.area": Wording("Only in the area"),
    "rules.vessel": Wording("Vessel to pass"),
    "rules.side": Wording("Keep her to"),
    "rules.speed_kn": Wording("At no more than"),
    "rules.for_s": Wording("For, in all"),
    "rules.every_s": Wording("At least every"),
    "rules.visibility_m": Wording("In visibility under"),
    "agreed_by": Wording("Other side agreed by", "The signal that allows the other side."),
    "distance_m": Wording("No nearer than"),
    "load_t": Wording("At a load of"),
    "areas.points": Wording("Outline"),
    "berths.points": Wording("Face"),
    "fairway": Wording("Keep within", "The whole hull must stay in this area."),
    "reaction_s": Wording("Orders late by", "On average."),
    "error_percent": Wording("Misjudges by", "The standard deviation, in distance, speed and wind."),
    "landing_speed_ms": Wording("Hardest landing"),
    "criteria.ukc_m": Wording("Least clearance", "Left empty, the limit's, or else 0.6 m or 5 % of her draught."),
    "distance_off_m": Wording("Least distance off", "From all but her berth. Left empty, half her beam."),
    "rudder_reserve_percent": Wording("Rudder in reserve"),
    "engine_reserve_percent": Wording("Engine in reserve"),
    "thruster_reserve_percent": Wording("Thruster in reserve"),
    "tug_reserve_percent": Wording("Tugs in reserve"),
    "sustained_s": Wording("Reserves are over", "Harder use for a shorter time is allowed."),
    "limits.speed_kn": Wording("Speed limit", "Over the ground."),
    "speed_area": Wording("Speed limit only in"),
    "ukc_m": Wording("Least under the keel"),
    "time_s": Wording("Time allowed"),
}
VALUES = {
    "objectives.type": {
        "berth": "Berth her", "unberth": "Leave a berth", "gate": "Pass a gate", "reach": "Reach an area",
        "stop": "Stop in an area", "heading": "Steady on a heading", "anchor": "Anchor in an area",
        "board": "Board a pilot",
    },
    "rules.type": {
        "passing": "Passing a vessel", "letting go": "Speed at letting go", "signal": "A sound signal",
        "fog signal": "Fog signals", "manoeuvring signals": "Manoeuvring signals",
        "use": "Gear that must be used", "avoid": "Gear that must not be used",
    },
    "tide.unit": {"m": "Metres", "cm": "Centimetres", "ft": "Feet"},
    "currents.unit": {"m/s": "m/s", "cm/s": "cm/s", "ft/s": "ft/s", "kn": "Knots"},
    "tugs.station": {own: own.capitalize() for own in ("forward", "second forward", "second aft", "aft")},
    ".withheld": {"position": "Her chart position", "predictor": "The predictor", "forces": "The forces"},
}  # fmt: skip
_UNITS = {"deg": "°", "deg_min": "°/min", "deg_s": "°/s", "percent": "%", "s": "min:s", "ms": "m/s", "mm_h": "mm/h"}
_IN_SECONDS = ("wave_period_s",)  # and not by the clock
_NOT_BEARINGS = ("turned_deg", "gyro_error_deg", "gust_shift_deg")


def table_of(place: KeyPath) -> str:
    """Return the name of the table at a key path. The stages of a demonstration are events."""
    name = next((key for key in reversed(place) if isinstance(key, str)), "")
    return "events" if name == "demo" else name


def humanise(name: str) -> str:
    return name[:1].upper() + name[1:].replace("_", " ")


def words_for_table(name: str) -> Wording:
    return TABLES.get(name) or Wording(humanise(name), one=humanise(name.removesuffix("s")))


def words_for(table: str, key: str) -> Wording:
    return _KEYS.get(f"{table}.{key}") or _KEYS.get(key) or Wording(humanise(split_key(key).stem))


def label_of(table: str, key: str, value: str) -> str:
    return VALUES.get(f"{table}.{key}", {}).get(value) or humanise(value)


def sort_choices(table: str, key: str, values: Iterable[object]) -> list[str]:
    """Return a key's choices in the order of `VALUES`, since msgspec gives them by the alphabet."""
    known = list(VALUES.get(f"{table}.{key}", {}))
    return sorted(map(str, values), key=lambda value: known.index(value) if value in known else len(known))


def unit_of(key: str) -> str:
    unit = split_key(key).unit
    return unit if key in _IN_SECONDS else _UNITS.get(unit, unit)


def number_text(value: float, key: str) -> str:
    """Return a number as text that can be typed in again."""
    unit = split_key(key).unit
    if unit == "s" and key not in _IN_SECONDS:
        return f"{value // 60:.0f}:{value % 60:02.0f}" if value >= 0 and not value % 1 else f"{value:.10g} s"
    if unit == "deg" and key not in _NOT_BEARINGS and value >= 0 and not value % 1:
        return f"{value:03.0f}"
    return str(value) if isinstance(value, int) else f"{value:.7g}"


def as_sentence(problem: str) -> str:
    """Return a loader's message as a sentence that stands alone. In the loader it follows a key's name."""
    if problem.partition(" ")[0] in ("is", "has", "must", "needs", "does", "means", "waits", "cannot", "agrees"):
        return f"This {problem}"
    return problem[:1].upper() + problem[1:]
