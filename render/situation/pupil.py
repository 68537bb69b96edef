"""What the pupil is shown. His bridge has his instruments' word for things; the desk and a replay have the truth."""

from dataclasses import replace

from render.situation.situation import Situation
from render.situation.viewing import Viewing
from sim.readings import sensed


def as_shown(now: Situation, viewing: Viewing) -> Situation:
    """With nothing that he has not met. She is still where she truly is, as the outlook and the radar need."""
    if not now.sees_all or viewing.view == "desk" or now.status.mode == "replay":
        return now
    entries = [entry for entry in now.entries if not entry.unseen]
    return replace(now, state=sensed.as_alarmed(now.state), entries=entries, sees_all=False)


def by_compass(now: Situation) -> Situation:
    return replace(now, state=sensed.by_compass(now.state)) if now.compass_error_deg else now


def as_charted(now: Situation) -> Situation:
    """By compass and receiver. Her whole track moves with her, so that no jump in it announces the error."""
    (north, east), error = now.position_error, now.compass_error_deg
    if not (north or east or error):
        return now
    track = [(time, n + north, e + east, heading + error) for time, n, e, heading in now.track]
    return replace(now, state=sensed.by_receiver(sensed.by_compass(now.state)), track=track)
