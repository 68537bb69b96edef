"""The validation page's account of the tugs in attendance."""

from tests.validation.markdown import table, verdict
from tests.validation.tugs import ORDERS, delivery, under_random_orders

FORCE_PERCENT, DIRECTION_DEG = 15, 10
PAIRS = (("mariner", 50, 12), ("coastal-tanker", 20, 100), ("car-carrier", 70, 100))
EXERCISES = ("first-berthing", "car-carrier-in-a-gale", "off-on-a-spring", "meeting-in-the-channel")
SEEDS = range(5)


def section():
    yield "## Tugs"
    yield (
        "Every figure is predicted, and none is checked against a measured tug, since no measurement was found. The "
        "master's own habits were tuned on these cases. The ship is held to her course and speed, and the tug's force "
        f"is watched from a minute after she reports in position. Each row is the worst of {len(ORDERS)} orders."
    )
    rows = []
    for ship, pull_t, depth_m in PAIRS:
        for knots in (-1.5, 0, 2):
            found = [delivery(order, knots, ship, pull_t, depth_m) for order in ORDERS]
            force = 100 * max(max(1 - own.least, own.most - 1) for own in found)
            angle, slowest = max(own.worst_deg for own in found), max(own.in_position_s for own in found)
            cells = f"{force:.0f}, {verdict(force, FORCE_PERCENT)}", f"{angle:.0f}, {verdict(angle, DIRECTION_DEG)}"
            rows.append((f"{ship}, {pull_t} t, in {depth_m} m", knots, *cells, slowest))
    header = (f"Force's error, % (target {FORCE_PERCENT})", f"Direction's, ° (target {DIRECTION_DEG})")
    yield table(("Ship, tug and depth", "Knots", *header, "In position after, s"), rows)
    yield "With way on, a 50-tonne tug at full power gives these shares of her bollard pull to KCS, in deep water:"
    speeds, rows = (4, 6, 8, 9, 12), []
    for order in (
        "forward tug push full", "forward tug pull full to starboard", "aft tug pull full astern",
        "aft tug pull full to port quarter", "aft tug pull full to starboard",
    ):  # fmt: skip
        found = [delivery(order, knots, "kcs") for knots in speeds]
        rows.append((f"`{order}`", *("too fast" if own.reports else f"{own.least:.2f}" for own in found)))
    yield table(("Least force, at knots", *map(str, speeds)), rows)
    troubles = [under_random_orders(key, seed) for key in EXERCISES for seed in SEEDS]
    yield (
        f"In {len(troubles)} runs of 15 minutes in Saltmere, with two tugs and a random order every 20 s, tugs were on "
        f"land or aground for {sum(own.seconds_on_land for own in troubles)} s. The deepest that a corner of one "
        f"dented the ship's outline was {max(own.deepest_m for own in troubles):.1f} m. They landed heavily or "
        f"collided {sum(own.heavy_landings for own in troubles)} times."
    )
