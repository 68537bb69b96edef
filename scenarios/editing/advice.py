"""What the loader lets pass but a teacher would want to know, and what comes of sailing a draft in fast time."""

import shapely

from scenarios.definition.loading import build_scenario
from scenarios.editing.contents import Placing
from scenarios.editing.outline import title_of
from scenarios.editing.stage import Stage, read_harbour, read_ship, read_tables
from scenarios.library.built_in import HARBOURS
from scenarios.running.sailing import sail
from sim.base.units import TICK, clock
from sim.harbour.bathymetry.areas import is_dry

_LACKS = {
    "objectives": "It has no objective yet, so every run passes. Add a gate or a berth.",
    "briefing": "It has no briefing yet.",
    "demo": "A demonstration would show that it can be done.",
}


def advice(stage: Stage) -> str:
    contents = stage.contents
    routes = [(title_of(contents, place), own.get("route")) for place, own in contents.items("traffic")]
    routes += [("the pilot", own.get("follow")) for _, own in contents.items("demo")]
    for whose, points in routes:
        if points and any(map(is_dry, stage.harbour.touching(shapely.LineString([*points, points[-1]])))):
            return f"But the route of {whose} goes over land."
    return next((words for key, words in _LACKS.items() if not contents.get((key,))), "")


def rehearse(stage: Stage) -> str:
    """An exercise should be passed by its demonstration, and not by a pupil who gives no order."""
    document = Placing(stage.contents.values, "the draft")
    scenario = build_scenario(document, stage.folder, read_ship, read_harbour, read_tables, harbours=HARBOURS)
    lines = []
    for demo in (True, False) if scenario.plan.demo else (False,):
        run = sail(scenario, demo=demo)
        assert run.result
        who, verdict = (
            "The demonstration" if demo else "A pupil who gives no order",
            "passes" if run.result.passed else "fails",
        )
        worst = max(run.result.penalties, key=lambda penalty: penalty.points, default=None)
        why = f" {worst.reason}." if worst else ""
        lines.append(f"{who} {verdict} at {clock(run.tick * TICK)}, with {run.result.score} of 100.{why}")
    return "\n".join(lines)
