"""The validation page's comparison with Zhao's tables for Mariner."""

import math

import numpy as np

from sim.files.pages.plots import new_figure
from sim.ship.estimates import form_of
from sim.ship.hydro import sections, slender_body
from sim.ship.hydro.slender_body import blockage
from tests.validation import published
from tests.validation.manoeuvring import mariner_turn, ship_of
from tests.validation.markdown import picture, table
from tests.yard import sail

FORM = form_of(ship_of("mariner").description.hull)
STRIPS = sections.generate(FORM)
_POWERS = {"sway_mass": 3, "yaw_inertia": 5, "y_v": 2, "n_v": 3, "y_r": 3, "n_r": 4}


def depth_at(ratio):
    return FORM.draught / max(ratio, 0.01)


def theory(ratio, heel_deg=0):
    """In Zhao's convention, times 1000."""
    solved = slender_body.solve(STRIPS.x, sections.heeled_contours(STRIPS, math.radians(heel_deg)), depth_at(ratio))
    return {key: 1000 * getattr(solved, key) / (512.5 * FORM.length**power) for key, power in _POWERS.items()}


def blockages(ratio, heel_deg):
    own = blockage(sections.heeled_contours(STRIPS, math.radians(heel_deg)), depth_at(ratio))
    return np.interp(published.ZHAO_STATIONS, STRIPS.x, own)


def as_sailed(ratio):
    """What the step uses, in the same convention."""
    ship, speed_kn = ship_of("mariner"), 7
    table_of = ship.model.by_depth
    own = {
        key: np.interp(ratio / 0.05, range(len(table_of)), [getattr(row, key) for row in table_of])
        for key in ("y_v", "n_v", "y_r", "n_r")
    }
    own["y_r"] += table_of[0].surge_mass
    state = sail(ship, depth_m=depth_at(ratio), speed_kn=speed_kn, orders=["port 1"], seconds=0.5)
    _, side, moment = np.array(state.loads["rudder"]) / (math.radians(1) * state.u_ms**2)
    scaled = {key: 1000 * value / (512.5 * FORM.length ** _POWERS[key]) for key, value in own.items()}
    return scaled | {
        "y_rudder": 1000 * side / (512.5 * FORM.length**2),
        "n_rudder": 1000 * moment / (512.5 * FORM.length**3),
    }


def _blockage_plot():
    figure = new_figure(10, 3.6)
    for axes, (ratio, rows) in zip(figure.subplots(1, 2), published.ZHAO_BLOCKAGE.items(), strict=True):
        for heel, row in list(zip(published.ZHAO_HEELS, rows, strict=True))[::3]:
            (line,) = axes.plot(published.ZHAO_STATIONS, blockages(ratio, heel), label=f"{heel}° of heel")
            axes.plot(published.ZHAO_STATIONS, row, "o", color=line.get_color())
        axes.set(
            title=f"Draught {ratio} of the depth; dots are Zhao's", xlabel="Ahead of midships, m", ylabel="Blockage, m"
        )
        axes.legend()
    return picture(figure, "validation-blockage", "Blockage along Mariner")


def section():
    yield "## Zhao's tables for Mariner"
    yield (
        "Our sections are generated from her particulars, where Zhao (1988) had her lines. *Theory* is predicted, with "
        "no empirical constant. *As sailed* has the calibrated corrections."
    )
    yield "### Table 2.1: derivatives against depth, times 1000"
    ours, sailed = ([find(ratio) for ratio in published.ZHAO_RATIOS] for find in (theory, as_sailed))
    rows = []
    for key, (computed, tank) in published.ZHAO_2_1.items():
        own = [("our theory", [row[key] for row in ours])] if key in ours[0] else []
        for label, values in [
            ("Zhao's theory", computed),
            *own,
            ("Fujino's tank", tank),
            ("as sailed", [row[key] for row in sailed]),
        ]:
            rows.append((f"`{key}`", label, *(f"{value:.2f}" for value in values)))
    yield table(("", "Draught over depth", *published.ZHAO_RATIOS), rows)
    yield "The tank's figures include the rudder and propeller; the hull's as sailed do not."
    yield "### Tables 3.1 and 3.2: blockage in metres, ours / Zhao's"
    yield table(
        ("Draught over depth", "Heel", *(f"x = {x:.0f}" for x in published.ZHAO_STATIONS[::2])),
        [
            (
                ratio,
                f"{heel}°",
                *(f"{a:.1f} / {b:.1f}" for a, b in list(zip(blockages(ratio, heel), row, strict=True))[::2]),
            )
            for ratio, by_heel in published.ZHAO_BLOCKAGE.items()
            for heel, row in zip(published.ZHAO_HEELS, by_heel, strict=True)
        ],
    )
    yield _blockage_plot()
    yield "### Table 3.3: the effect of heel, times 1000, our theory / Zhao's"
    yield table(
        ("Draught over depth", "Heel", *(f"`{key}`" for key in _POWERS)),
        [
            (ratio, f"{heel}°", *(f"{a:.2f} / {b:.2f}" for a, b in zip(theory(ratio, heel).values(), row, strict=True)))
            for (ratio, heel), row in published.ZHAO_3_3.items()
        ],
    )
    yield "### Table 3.4: turning circles in seconds and metres, ours / Söding's"
    yield "Both are simulations, with an instant rudder."
    yield table(
        ("Knots", "GM, m", "Time to 90°", "Advance", "Transfer", "Time to 180°", "Most advance", "Most transfer"),
        [
            (*case, *(f"{a:.0f} / {b}" for a, b in zip(mariner_turn(*case), row, strict=True)))
            for case, row in published.ZHAO_3_4.items()
        ],
    )
    yield "His behaviours of sections 7.3.2 to 7.3.5 are the tests in `tests/validation/test_behaviours.py`."
    yield (
        "Her sheer in stopping is less only in very shallow water: at 1.5 times the draught it is about as in "
        "deep water."
    )
