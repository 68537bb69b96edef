"""Orders that leave out the gear, such as "heave away". They are obeyed only where there is no doubt of it."""

from sim import orders
from sim.base.errors import NotNow
from sim.orders.crew import forecastle, mooring, towing
from sim.orders.crew.vessel import ReadBack, Vessel
from sim.orders.crew.wheelhouse import side_name
from sim.physics.state import Rope
from sim.ship.tackle import LINES

_FOR_A_CABLE = {"slack": "veer", "check": "hold", "make fast": "hold"}


def tend(vessel: Vessel, order: orders.Tend) -> ReadBack:
    if order.verb in ("stop heaving", "hold") and (stopped := _stop_what_moves(vessel, order.verb)):
        return ReadBack(stopped)
    if order.verb == "stop heaving":
        raise NotNow("Nothing is being hove in.")
    choices: dict[str, orders.Order] = {
        f"the {LINES[index]}": orders.Mooring(order.verb, f"the {LINES[index]}", (index,))
        for index in mooring.lines_out(vessel)
    }
    for side in forecastle.anchors_for(vessel, "let go" if order.verb == "let go" else "hold"):
        choices[f"the {side_name(side)} anchor"] = orders.Anchoring(_FOR_A_CABLE.get(order.verb, order.verb), side)
    if order.verb == "let go":
        choices |= {f"the {station} tug": orders.Towing(station, "let go") for station in towing.tugs_fast(vessel)}
    if len(choices) != 1:
        which = f"Name one of these: {', '.join(choices)}." if choices else "Name a line or an anchor."
        raise NotNow(f"{order.verb.capitalize()} what? {which}")
    (chosen,) = choices.values()
    if isinstance(chosen, orders.Mooring):
        return ReadBack(mooring.handle_lines(vessel, chosen))
    if isinstance(chosen, orders.Anchoring):
        return ReadBack(forecastle.handle_anchors(vessel, chosen))
    assert isinstance(chosen, orders.Towing)
    return towing.handle_tug(vessel, chosen)


def _stop_what_moves(vessel: Vessel, verb: str) -> str:
    """Stopping is safe, so it is done to every winch and windlass that the word fits."""
    modes = (Rope.HEAVING,) if verb == "stop heaving" else (Rope.HEAVING, Rope.SLACK, Rope.CHECKED)
    lines = tuple(index for index, line in enumerate(vessel.live.lines) if line.mode in modes)
    answers = [mooring.handle_lines(vessel, orders.Mooring(verb, orders.name_of(lines), lines))] if lines else []
    for side, anchor in zip((-1, 1), vessel.live.anchors, strict=True):
        if anchor.wanted < anchor.length or (verb == "hold" and anchor.wanted > anchor.length and not anchor.burnt):
            answers.append(forecastle.handle_anchors(vessel, orders.Anchoring("hold", side)))
    return ". ".join(answers)
