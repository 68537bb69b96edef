"""The commands that work the clock and the exercise, as requests to the server."""

from sim.link import messages
from sim.readings.published import State, Status

RATES = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 15.0, 30.0, 60.0)
REWIND_S, SKIP_S = 30, 10
_IN_REPLAY = {
    "helm_port": f"skip -{SKIP_S}",
    "helm_starboard": f"skip {SKIP_S}",
    "midships": "pause",
    "rewind": f"skip -{REWIND_S}",
}


def request_for(command: str, state: State) -> messages.Request | None:
    status = state.status or Status()
    match (_IN_REPLAY.get(command, command) if status.mode == "replay" else command).split():
        case ["pause"]:
            return messages.Pause(paused=not status.paused)
        case ["faster"]:
            return messages.SetRate(rate=next((rate for rate in RATES if rate > status.rate), RATES[-1]))
        case ["slower"]:
            return messages.SetRate(rate=next((rate for rate in RATES[::-1] if rate < status.rate), RATES[0]))
        case ["seek", seconds]:
            return messages.Seek(t_s=float(seconds))
        case ["skip", seconds]:
            return messages.Seek(t_s=max(state.t_s + float(seconds), 0))
        case ["replay"]:
            return messages.Seek(t_s=0)
        case ["rewind", *seconds]:
            return messages.TakeOver(t_s=max(state.t_s - float(seconds[0] if seconds else REWIND_S), 0))
        case ["take_over"]:
            return messages.TakeOver()
        case ["retry" | "show_me"]:
            return messages.Restart(demo=command == "show_me")
    return None
