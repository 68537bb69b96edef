"""Every vessel's state in one frame. What they all see alike is stored once, in own ship's."""

from msgspec.structs import replace

from scenarios.recording.lines import Frame
from sim.link.messages import Fix
from sim.readings.instruments import read_state
from sim.readings.published import State, VesselState
from sim.simulation import Simulation


def frame_of(simulation: Simulation, own: State) -> Frame:
    return Frame(own, tuple(read_state(vessel, lookout=False) for vessel in simulation.vessels[1:]))


def state_in(frame: Frame, vessel: int, own_name: str) -> State:
    """As her own bridge was told it."""
    own = frame.state
    if not vessel:
        return own
    own_ship = VesselState(
        vessel=0, name=own_name, north_m=own.north_m, east_m=own.east_m, heading_deg=own.heading_deg,
        heel_deg=own.heel_deg, ground_u_ms=own.ground_u_ms, ground_v_ms=own.ground_v_ms, rot_deg_min=own.rot_deg_min,
        showing=own.showing, heave_m=own.heave_m, pitch_deg=own.pitch_deg,
    )  # fmt: skip
    vessels = (own_ship, *(other for other in own.vessels if other.vessel != vessel))
    hers = frame.others[vessel - 1]
    return replace(hers, tugs=own.tugs, traffic=own.traffic, vessels=vessels, buoys=own.buoys, status=own.status)


def fixes_of(state: State) -> dict[int, Fix]:
    """Of every vessel that a state tells of."""
    seen: tuple[State | VesselState, ...] = (state, *state.vessels)
    return {each.vessel: (state.t_s, each.north_m, each.east_m, each.heading_deg) for each in seen}
