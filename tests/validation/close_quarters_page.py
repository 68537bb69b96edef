"""The validation page's check of banks, squat and fenders."""

import numpy as np

from sim import load_ship
from sim.base.units import TONNE_FORCE
from sim.files.pages.plots import new_figure
from tests.validation import close_quarters as trials
from tests.validation.markdown import picture, table


def _mole_plot(ship):
    figure, offs = new_figure(8, 3.2), np.arange(13.0, 130.0)
    sway, yaw = figure.subplots(1, 2)
    for label, thickness, heading, style in (
        ("A mole 15 m thick", 15, 0, "-"),
        ("A wall of no thickness", 0, 0, ":"),
        ("The mole, heading 10° off it", 15, 350, "--"),
    ):
        where, clear = trials.mole(0, thickness), offs[offs > 24] if heading else offs
        loads = np.array(
            [trials.bank_force(ship, where, east_m=-off, heading_deg=heading, speed_kn=8) for off in clear]
        )
        sway.plot(clear, loads[:, 0] / TONNE_FORCE, style, label=label, linewidth=2.5 if style == ":" else 1.5)
        yaw.plot(clear, -loads[:, 1] / TONNE_FORCE, style, linewidth=2.5 if style == ":" else 1.5)
    sway.set(title="Force toward it, t", xlabel="Midships to the face, m")
    yaw.set(title="Moment turning the bow away, t m", xlabel="Midships to the face, m")
    sway.legend()
    return picture(figure, "validation-bank", "Mariner at 8 knots in 12 m of water, beside a mole")


def _banks(mariner):
    yield "### Banks"
    rows = []
    for depth in trials.FLANDERS:
        for gap in trials.FLANDERS_GAPS:
            ours, theirs = trials.against_flanders(depth, gap)
            cells = (f"{a:.4f} / {b:.4f}, {a / b - 1:+.0%}" for a, b in zip(ours, theirs, strict=True))
            rows.append((depth, gap, *cells))
    yield table(("h/T", "Gap, beams", "Force, ours / Flanders", "Moment, ours / Flanders"), rows)
    yield (
        "The figures are from a fit to tank tests of one inland ship (Van Damme, Delefortrie and Eloot 2026), in the "
        "MMG convention. **Our depth dependence is fitted to them**: a constant and a power for the force, and a "
        "constant for the moment. Only the fall with distance is predicted. Mariner at 8 knots in 12 m of water:"
    )
    yield _mole_plot(mariner)


def _squat(mariner):
    yield "### Squat in a channel"
    cases = [(blockage, 1.0, 1.0) for blockage in (0.04, 0.08, 0.25)]
    cases += [(1 / 6, height, k1) for height, k1 in reversed(trials.K1_AT_ONE_SIXTH.items())]
    rows = []
    for blockage, height, k1 in cases:
        sailed = trials.squat_factor(mariner, trials.channel(mariner, blockage, height))
        kind = "Canal" if height == 1 else f"Trench, sides {height} of the depth"
        rows.append((kind, f"{blockage:.3f}", f"{sailed:.2f}", f"{7.45 * blockage / k1 + 0.76:.2f}"))
    yield table(("Mariner at h/T = 1.25", "Blockage", "Sailed, over open water", "Huuska"), rows)
    yield "The formula is his, so this checks how she surveys a harbour, and not his formula against a ship."


def _fenders():
    yield "### Fenders"
    rows = []
    for name in ("coastal-tanker", "mariner", "kcs", "kvlcc2"):
        for speed in (0.1, 0.15, 0.3):
            landing = trials.land(load_ship(name), speed)
            reported = sum(contact.energy_kj for contact in landing.contacts)
            rows.append(
                (
                    name, f"{landing.contacts[0].speed_ms:.2f}", f"{landing.give:.2f}", f"{landing.least_gap:.2f}",
                    f"{landing.rebound:.0%}", f"{reported:.0f}", f"{landing.energy / 1000:.0f}",
                )
            )  # fmt: skip
    header = ("Flat, at h/T = 1.5", "m/s", "Give, m", "Left to the wall, m", "Rebound", "Reported, kJ", "½ m v², kJ")
    yield table(header, rows)
    yield "The mass includes the added mass. The fenders are our estimate; no measured landing checks them."


def section():
    yield "## Close quarters"
    mariner = load_ship("mariner")
    yield from _banks(mariner)
    yield from _squat(mariner)
    yield from _fenders()
