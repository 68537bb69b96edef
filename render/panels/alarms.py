"""Alarms and notices lie over the picture. They say what is wrong, what has just happened, or that no ship is shown."""

from render.drawing.pen import Pen
from render.drawing.theme import LARGE, NORMAL, TITLE
from render.panels.bell_book import entry_colour
from render.situation.situation import Situation
from sim.base.units import TICKS_PER_SECOND
from sim.orders.crew.failures import ALARMS, gyro_words, offset_words
from sim.readings.published import State
from sim.readings.sea import clearance_for_alarm, running_sea
from sim.readings.sensed import with_known_failures

_SHOWN_TICKS = 14 * TICKS_PER_SECOND


def draw_notices(pen: Pen, now: Situation, refusal: str) -> None:
    """Draw the server's warning, the last refusal of an order, and the latest news from the bell book."""
    lately = now.entries[max(now.past_entry_count - 60, 0) : now.past_entry_count]
    fresh = [entry for entry in lately if now.state.tick - entry.tick < _SHOWN_TICKS * max(now.status.rate, 1)]
    news = [entry for entry in fresh if entry.kind not in ("order", "marker") and not entry.unseen]
    notices = [(now.status.warning, pen.palette.alarm), (refusal, pen.palette.caution)]
    notices += [(entry.text, entry_colour(pen.palette, entry.kind)) for entry in news[-2:]]
    y = 12.0
    for text, colour in (notice for notice in notices if notice[0]):
        lines = pen.wrap(text, min(pen.w - 80, 800), NORMAL + 2)[:4]
        width, height = min(max(pen.measure(line, NORMAL + 2) for line in lines) + 36, pen.w), 24 * len(lines) + 12
        pen.block(((pen.w - width) / 2, y, width, height), pen.palette.inset, opacity=0.88)
        pen.block(((pen.w - width) / 2, y, 5, height), colour)
        for row, line in enumerate(lines):
            pen.text(line, pen.w / 2, y + 18 + 24 * row, NORMAL + 2, align="centre", most=width - 20)
        y += height + 6


def draw_waiting(pen: Pen, headline: str, detail: str, seconds: float, *, alarming: bool = False) -> None:
    """Draw a message over the whole window, with a moving bar to show that the window itself is alive."""
    palette, x, y = pen.palette, pen.w / 2, pen.h / 2
    pen.block((0, 0, pen.w, pen.h), palette.background, opacity=0.85 if alarming else 1)
    pen.text(headline, x, y - 44, TITLE + 6, palette.alarm if alarming else palette.text, align="centre", bold=True)
    pen.block((x - 150, y - 6, 300, 5), palette.line)
    pen.block((x - 150 + 240 * abs(seconds % 2 - 1), y - 6, 60, 5), palette.order)
    for row, line in enumerate(pen.wrap(detail, min(pen.w - 40, 900), LARGE - 2)):
        pen.text(line, x, y + 32 + 26 * row, LARGE - 2, palette.dim, align="centre")


SHALLOW = 0.05  # of her draught under the keel
NEAR_PARTING = 0.75  # of a towline's strength
LOW_AIR = 3  # starts
_LULL_S = 60.0  # between one group of high waves and the next


def faults_of(state: State) -> list[str]:
    """Return all that is wrong with her gear, whether or not her bridge knows."""
    met = state.failures if state.alarms is None else state.alarms
    failures = [ALARMS.get(name, name) + ("" if name in met else " (not yet met)") for name in state.failures]
    errors = (
        gyro_words(state.gyro_error_deg, round(state.gyro_drift_deg_min, 2)),
        offset_words(state.offset_north_m, state.offset_east_m),
    )
    return [*failures, *filter(None, errors)]


def alarms_of(now: Situation) -> list[str]:
    """Return the alarms that are active on her bridge."""
    state, model = now.state, now.world.ship.model
    towing = (now.own_tug,) if now.own_tug else now.tugs_at_call
    is_shallow = clearance_for_alarm(state) < SHALLOW * model.hull.draught
    is_stranded = state.aground and not running_sea(state)  # in a sea she lifts off again, and it is still shallow
    conditions = {
        "Shallow water": is_shallow and not is_stranded,
        "Aground": state.aground,
        now.status.alarm: bool(now.status.alarm),
        "Anchor dragging": any(anchor.doing == "dragging" for anchor in state.anchors),
        "Windlass brake slipping": any(anchor.brake == "slipping" for anchor in state.anchors),
        "Windlass brake burnt out": any(anchor.brake == "burnt out" for anchor in state.anchors),
        "Anchor lost": any(anchor.doing == "lost" for anchor in state.anchors),
        "Towline near parting": any(tug.strain > NEAR_PARTING for tug in towing),
        "Starting air low": model.engine.starts_on_air and 0 < state.starts_left <= LOW_AIR,
    }
    failures = [ALARMS.get(name, name) for name in with_known_failures(state).failures]
    return [*failures, *(name for name, is_active in conditions.items() if is_active), *now.station_alarms]


class AlarmTracker:
    """The tracker says which alarms to sound. In a sea, one that comes and goes with the waves is sounded once."""

    def __init__(self) -> None:
        self._last_active: dict[str, float] = {}

    def new_alarms(self, now: Situation) -> set[str]:
        """Return the alarms that have been raised since the last call."""
        time, active = now.state.t_s, alarms_of(now)
        new = set(active) - self._last_active.keys()
        lull = _LULL_S if running_sea(now.state) else 0.0
        recent = {alarm: then for alarm, then in self._last_active.items() if 0 <= time - then < lull}
        self._last_active = recent | dict.fromkeys(active, time)
        return new


def draw_alarms(pen: Pen, now: Situation) -> None:
    """Draw the active alarms. The desk and a replay also show, in amber, what the bridge has not been told."""
    alarms = alarms_of(now)
    unseen = [fault for fault in faults_of(now.state) if fault not in alarms] if now.sees_all else []
    for index, alarm in enumerate([*alarms, *unseen][: int((pen.h - 50) / 32)]):
        words, colour = (alarm, pen.palette.caution) if alarm in unseen else (f"▲ {alarm.upper()}", pen.palette.alarm)
        width, y = pen.measure(words, NORMAL - 1, bold=True) + 20, 8 + 32 * index
        pen.block((pen.w - width - 8, y, width, 28), colour, 4)
        pen.text(words, pen.w - 18, y + 14, NORMAL - 1, pen.palette.inset, align="right", bold=True)
