"""The alarms say what is wrong just now."""

from render.drawing.pen import Pen
from render.drawing.theme import NORMAL
from render.situation.situation import Situation
from sim.orders.crew.failures import ALARMS, gyro_words, offset_words
from sim.readings.published import State
from sim.readings.sea import clearance_for_alarm, running_sea
from sim.readings.sensed import with_known_failures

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
