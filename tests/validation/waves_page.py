"""The validation page's account of the waves."""

import math

import numpy as np
from matplotlib.figure import Figure

from sim import load_ship
from sim.base.units import GRAVITY, KNOT
from tests.validation import seakeeping as tank
from tests.validation.markdown import picture, table, verdict
from tests.yard import launch

SEAS = ((0.5, 4, 10), (2, 8, 15), (3, 14, 12), (5, 11, 1000))  # height, period and depth
SEEDS = range(1, 9)
DNV_HEAD_KN, DNV_BEAM_KN = 34.5, 311.5  # for 230 × 32.2 m in 2 m and 8 s, by DNV-ST-0111's level 1


def section():
    yield "## Waves"
    yield (
        "Every figure is predicted: no constant of [the wave model](waves.md) was fitted here. No measured motions "
        "were found, and nothing checks motions or forces in shallow water, a lee, or a tug in a sea."
    )
    yield from _motions()
    yield from _mean_forces()
    yield from _turn()
    yield from _heights()


def _motions():
    motions = tank.s175_motions()
    yield "### Heave, pitch and roll"
    yield (
        "S-175 is built from her length, beam, draught, block coefficient and GM alone. The reference is **computed, "
        "not measured**: ShipX's strip theory on her true lines, in deep water, at 0 and 10 knots (from "
        "cybergalactic/MSS, MIT licence). Heave is over the wave's amplitude and pitch over its slope. The least "
        f"share counts where the reference is above {tank.WORTH_COUNTING}."
    )
    rows = []
    for seas, chosen in (("Head to beam", motions.from_bow <= 90), ("Abaft the beam", motions.from_bow > 90)):
        for name in ("heave", "pitch"):
            error, least = tank.motion_errors(getattr(motions, name)[chosen])
            cells = (
                f"{error:.3f}, {verdict(error, tank.MOTION_TARGET)}",
                f"{least:.2f}, {verdict(tank.LEAST_SHARE, least)}",
            )
            rows.append((seas, name.capitalize(), chosen.sum(), *cells))
    targets = f"Mean error (target {tank.MOTION_TARGET})", f"Least share of the reference (target {tank.LEAST_SHARE})"
    yield table(("Seas", "", "Cases", *targets), rows)
    yield picture(_plot(motions), "validation-waves", "S-175's heave, pitch and roll against strip theory")
    beam, slant = (
        np.median(np.divide(*motions.roll[np.isin(motions.from_bow, angles) & (motions.frequency < 0.7)].T))
        for angles in ((90,), (30, 60, 120, 150))
    )
    yield (
        f"Roll has no target. In waves of 9 s and longer, its median is {beam:.2f} of the reference's in a beam sea "
        f"and {slant:.2f} on the bow or quarter. So it errs on the unsafe side for the bilges' clearance."
    )


def _plot(motions):
    figure, angles = Figure(figsize=(12, 7), layout="constrained"), (0, 60, 90, 150)
    grid = figure.subplots(3, len(angles), sharex=True, sharey="row")
    quantities = {
        "Heave / amplitude": motions.heave,
        "Pitch / slope": motions.pitch,
        "Roll, ° a metre": np.degrees(motions.roll),
    }
    for row, (label, pairs) in zip(grid, quantities.items(), strict=True):
        row[0].set_ylabel(label)
        for axes, angle in zip(row, angles, strict=True):
            for speed, colour in zip(np.unique(motions.speed), ("C0", "C1"), strict=True):
                chosen = (motions.from_bow == angle) & (motions.speed == speed)
                lengths = math.tau * GRAVITY / motions.frequency[chosen] ** 2 / tank.s175().hull.length
                axes.plot(lengths, pairs[chosen, 0], color=colour, label=f"Deadslow, {speed / KNOT:.0f} kn")
                axes.plot(lengths, pairs[chosen, 1], ".", color=colour, label=f"ShipX, {speed / KNOT:.0f} kn")
            axes.set_xlim(0, 4.2)
            axes.grid(alpha=0.3)
    for top, bottom, angle in zip(grid[0], grid[-1], angles, strict=True):
        top.set_title(f"{angle}° from the bow")
        bottom.set_xlabel("Wave's length / ship's")
    grid[-1, 0].legend()
    return figure


def _mean_forces():
    forces, rows = tank.mean_forces(), []
    mean = np.mean([abs(force.error) for force in forces])
    yield "### Mean forces"
    yield (
        f"In regular waves, over ρ g a² B²/L. The mean error is **{mean:.0f} %** (target {tank.FORCE_TARGET} %, "
        f"{verdict(mean, tank.FORCE_TARGET)}). The measurements are second-hand, and these ships were probably among "
        "those that Liu and Papanikolaou fitted their formula to."
    )
    for force in forces:
        row = force.row
        measured = row["low"] if row["low"] == row["high"] else f"{row['low']} to {row['high']}"
        case = f"{row['ship']}, Fn {row['froude']}, {row['quantity'].replace('_', ' ')} ({row['original']})"
        is_first = not any(case == earlier[0] for earlier in rows)
        rows.append(
            (case if is_first else "", row["wavelength_over_L"], measured, f"{force.own:.2f}", f"{force.error:+.0f}")
        )
    yield table(("", "λ/L", "Measured", "Predicted", "Error, %"), rows)
    head, beam = (
        launch(load_ship("kcs"), weather={"wave_height_m": 2, "wave_period_s": 8, "waves_from_deg": angle}).live.sea
        for angle in (0, 90)
    )
    yield (
        f"At rest in a sea of 2 m and 8 s, KCS meets {-head.surge / 1000:.0f} kN from ahead and "
        f"{-beam.sway / 1000:.0f} kN from abeam. DNV-ST-0111's rule gives {DNV_HEAD_KN:.0f} and {DNV_BEAM_KN:.0f}."
    )


def _turn():
    yield "### KVLCC2 turning in waves"
    yield (
        "With 35° of rudder from a head sea of 4.4 m, and the revolutions for 15.5 knots (Hasnan, Yasukawa et al. "
        "2019). Drift is the distance between her places at 90° and at 450° of turn. Her calm-water turn was among "
        "the calibration's targets, at another tank."
    )
    rough, calm = (
        [tank.kvlcc2_turn(order, sea) for order in ("port 35", "starboard 35")] for sea in (tank.TANK_SEA, {})
    )
    labels = {
        "speed": "Speed at the start, kn",
        "advance": "Advance / L",
        "diameter": "Tactical diameter / L",
        "drift": "Drift / L",
    }
    rows = [(label, _span(tank.TANK_TURN[key]), _span([turn[key] for turn in rough])) for key, label in labels.items()]
    rows.append(("Drift / L in calm water", _span(tank.TANK_CALM_DRIFT), _span([turn["drift"] for turn in calm])))
    yield table(("", "Tank", "Predicted, to either side"), rows)


def _span(values):
    low, high = f"{min(values):.2f}", f"{max(values):.2f}"
    return low if low == high else f"{low} to {high}"


def _heights():
    yield "### The sea"
    yield (
        f"Four times the standard deviation of the published surface over an hour, for {len(SEEDS)} seeds: at a fixed "
        "place, as a wave buoy measures it, and beside a boat that drifts. Her record scatters more, since she meets "
        "some pairs of waves at nearly the same period."
    )
    rows = []
    for sea in SEAS:
        fixed, adrift = (
            100 * max(abs(tank.measured_sea(*sea, seed, 3600, adrift=adrift)[0] / sea[0] - 1) for seed in SEEDS)
            for adrift in (False, True)
        )
        rows.append((*sea, f"{fixed:.1f}, {verdict(fixed, tank.HEIGHT_TARGET)}", f"{adrift:.1f}"))
    yield table(("Asked, m", "Period, s", "Depth, m", f"Worst error, % (target {tank.HEIGHT_TARGET})", "Adrift"), rows)
