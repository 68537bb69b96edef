"""Own ship, tracked targets and AIS reports are drawn here, with IMO's symbols for a radar of MSC.192(79)."""

import math
from collections.abc import Sequence

from render.chart.labels import ChartLabels
from render.drawing.pen import polar
from render.drawing.theme import LARGE, SMALL, Colour
from render.radar.alarms import RadarAlarms
from render.radar.scope import GAP, Scope
from render.radar.trial import TIMES, PredictedManoeuvre
from render.situation.others import OtherVessel, lead_of, staple_of
from render.situation.radar_settings import RadarSettings
from render.situation.situation import Situation
from sim.base.kernel import Floats
from sim.base.units import KNOT
from sim.geo.frames import vector
from sim.radar.targets import Target

_CIRCLE, _BRACKETS = 8.0, 13.0
_LEAST_OUTLINE = 22.0  # the length on the screen from which a hull is drawn to scale
_FLASH_S = 0.5


def place_now(target: Target, now: Situation) -> complex:
    """Return a target's place, carried on from its last scan."""
    if target.status != "tracking":
        return target.place
    return target.place + target.relative_velocity * min(max(now.state.t_s - target.t_s, 0), 10)


def own_velocity(now: Situation) -> complex:
    return vector(now.speed_kn * KNOT, now.course_deg)


def _hull(outline: Floats, place: complex, heading_deg: float) -> list[complex]:
    points: list[complex] = (place + (outline[:, 0] + 1j * outline[:, 1]) * vector(1.0, heading_deg)).tolist()
    return [*points, points[0]]


def draw_own_ship(scope: Scope, now: Situation, settings: RadarSettings, trial: PredictedManoeuvre | None) -> None:
    pen, palette, ship = scope.pen, scope.pen.palette, now.world.ship
    if ship.description.hull.length_m * scope.per_metre >= _LEAST_OUTLINE:
        scope.lines([_hull(ship.outline, 0j, scope.heading_deg)], palette.text)
    else:
        pen.circle(*scope.origin, 5, palette.text, 1.2)
        pen.circle(*scope.origin, 2.5, palette.text, 1.2)
    if settings.true_vectors:
        scope.lines([(0j, own_velocity(now) * 60 * settings.vector_min)], palette.text, 2, dash=5)
    if trial:
        steps = trial.steps_within(60 * settings.vector_min)
        scope.lines([[0j, *(own_velocity(now) * TIMES[steps] + trial.departure[steps]).tolist()]], palette.text, 2)
        x, y = polar(*scope.origin, 34, scope.heading_deg + 180 - scope.up_deg)
        pen.text("T", x, y, LARGE, palette.order, align="centre", bold=True)
    here, turn = complex(now.state.north_m, now.state.east_m), vector(1.0, now.compass_error_deg)
    towlines = [(lead_of(now, tug), staple_of(tug)) for tug in now.state.tugs if tug.fast]
    scope.lines([[(complex(*end) - here) * turn for end in line] for line in towlines], palette.text, 1)


def draw_targets(
    scope: Scope,
    now: Situation,
    settings: RadarSettings,
    alarms: RadarAlarms,
    trial: PredictedManoeuvre | None,
    labels: ChartLabels,
) -> None:
    pen, palette, seconds = scope.pen, scope.pen.palette, 60 * settings.vector_min
    is_dark = not now.status.paused and now.state.t_s / now.status.rate / _FLASH_S % 2 >= 1
    for target in sorted(now.plot.targets, key=lambda target: target.number != settings.selected):
        place, alarm = place_now(target, now), alarms.alarm_for(target.number)
        colour = palette.alarm if alarm else palette.good
        if target.status == "tracking":
            velocity = target.velocity if settings.true_vectors else target.relative_velocity
            if trial and not settings.true_vectors:
                track = trial.relative_track(target)[trial.steps_within(seconds)] + (place - target.place)
                scope.lines([[place, *track.tolist()]], palette.text, 2)
            else:
                scope.lines([(place, place + velocity * seconds)], colour, 2, dash=5)
        if settings.past_positions:
            _draw_past(scope, target, now, settings, colour)
        if not scope.shows(place, 4):
            continue
        x, y = scope.at(place)
        if not (alarm and not alarm.acknowledged and is_dark):
            pen.circle(x, y, _CIRCLE, colour, 2.4 if alarm else 1.4, dash=3 if target.status == "acquiring" else 0)
        if target.status == "lost":
            pen.line([(x - 10, y - 10), (x + 10, y + 10), GAP, (x - 10, y + 10), (x + 10, y - 10)], palette.alarm, 2)
        if target.number == settings.selected:
            _draw_brackets(scope, x, y)
        name = target.name if settings.ais and settings.names else ""
        _label(scope, labels, f"{target.number} {name}".strip(), place, colour)


def _draw_past(scope: Scope, target: Target, now: Situation, settings: RadarSettings, colour: Colour) -> None:
    """Draw a dot for each past minute, true or relative as the trails are."""
    run = own_velocity(now) * min(max(now.state.t_s - target.t_s, 0), 10)
    for past in target.past:
        true, relative = complex(past.north_m, past.east_m), complex(past.relative_north_m, past.relative_east_m)
        if past.t_s % 60 < 30 and scope.shows(place := true - run if settings.true_trails else relative, 2):
            scope.pen.disc(*scope.at(place), 2, colour)


def _draw_brackets(scope: Scope, x: float, y: float) -> None:
    corners = []
    for right in (-_BRACKETS, _BRACKETS):
        for down in (-_BRACKETS, _BRACKETS):
            corners += [(x + right / 2, y + down), (x + right, y + down), (x + right, y + down / 2), GAP]
    scope.pen.line(corners, scope.pen.palette.text, 1.5)


def draw_reports(
    scope: Scope, now: Situation, settings: RadarSettings, others: Sequence[OtherVessel], labels: ChartLabels
) -> None:
    """Draw the AIS reports. They are laid off from her receiver, so its error or the gyro's parts them from echoes."""
    pen, colour = scope.pen, scope.pen.palette.good
    here = complex(now.state.north_m, now.state.east_m) + complex(*now.position_error)
    tracked = {target.name for target in now.plot.targets if target.status == "tracking"}
    named = {target.name for target in now.plot.targets}
    triangles, hulls, vectors = [], [], []
    for other in others:
        place = complex(other.north_m, other.east_m) - here
        if not (other.ais and scope.shows(place, 4)):
            continue
        (x, y), head = scope.at(place), other.heading_deg - scope.up_deg
        triangles += [*(polar(x, y, 7.5, head + corner) for corner in (0, 143, 217, 0)), GAP]
        if other.geometry.length * scope.per_metre >= _LEAST_OUTLINE:
            hulls.append(_hull(other.geometry.outline, place, other.heading_deg))
        if other.name not in tracked:
            velocity = other.velocity if settings.true_vectors else other.velocity - own_velocity(now)
            vectors.append((place, place + velocity * 60 * settings.vector_min))
        if settings.names and other.name not in named:
            _label(scope, labels, other.name, place, colour)
    if triangles:
        pen.line(triangles, colour, 1.3)
    scope.lines(hulls, colour, 1)
    scope.lines(vectors, colour, dash=3)


def _label(scope: Scope, labels: ChartLabels, words: str, place: complex, colour: Colour) -> None:
    """Draw a label on whichever side has room for it inside the rim."""
    (x, y), pen = scope.at(place), scope.pen
    width, outward = pen.measure(words, SMALL), 1 if x >= scope.origin[0] else -1
    for way in (outward, -outward):
        end = math.hypot(x + way * (_BRACKETS + 2 + width) - pen.w / 2, y - pen.h / 2)
        if end < scope.radius and labels.put(
            words, x + way * (_BRACKETS + 2), y, colour, "left" if way > 0 else "right"
        ):
            return
