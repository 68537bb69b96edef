"""These functions draw trials with Matplotlib, which `trials` itself does not import."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sim.base.units import KNOT
from sim.files.pages.plots import BLUE, draw_outlines, new_figure
from sim.geo.frames import ship_to_earth
from sim.ship.model import Ship
from sim.studies.trials import TrialResult, TrialTrack


def draw_track(axes: Axes, ship: Ship, track: TrialTrack, colour: str, label: str = "") -> None:
    """Draw her track, with her outline at every length and a half sailed."""
    axes.plot(track.east, track.north, color=colour, label=label)
    reach = track.reach
    marks = np.searchsorted(reach, np.arange(0, reach[-1], max(1.5 * ship.model.hull.length, reach[-1] / 40)))
    fixes = zip(track.north[marks], track.east[marks], np.degrees(track.heading[marks]), strict=True)
    draw_outlines(axes, (ship_to_earth(ship.outline, *fix) for fix in fixes), colour)
    axes.set(xlabel="To starboard, m", ylabel="Ahead, m")


def trial_figure(ship: Ship, trial: TrialResult) -> Figure:
    """Return a figure with a trial's track, and her angles and speed against time."""
    figure, track = new_figure(10, 5), trial.track
    panes = figure.subplot_mosaic([["plan", "angles"], ["plan", "speed"]])
    draw_track(panes["plan"], ship, track, BLUE)
    panes["plan"].set_aspect("equal", "datalim")
    panes["plan"].set_title(f"{ship.name}: {trial.title}")
    for label, angle in (("Heading", track.heading), ("Rudder", track.rudder), ("Heel", track.heel)):
        panes["angles"].plot(track.time, np.degrees(angle), label=label)
    panes["angles"].set(ylabel="Degrees to starboard")
    panes["angles"].legend()
    panes["speed"].plot(track.time, track.u / KNOT)
    panes["speed"].set(xlabel="Time, s", ylabel="Headway, kn")
    return figure
