"""A station's dealings with the tracker, which is in the server."""

import math
import time

from render.radar.display import Radar
from render.radar.target_list import in_order
from render.situation.radar_settings import RadarSettings
from render.situation.radar_tools import Marker
from sim.base.units import MILE
from sim.link import messages
from sim.link.client import Client, OnReply
from sim.link.messages import Reply
from sim.radar.targets import FARTHEST, Plot

_ASK_EVERY_S = 0.4


class RadarLink:
    def __init__(self, client: Client, settings: RadarSettings, on_refusal: OnReply) -> None:
        self._client, self._settings, self._on_refusal = client, settings, on_refusal
        self.plot = Plot()
        self._due = -math.inf

    def follow(self) -> None:
        def take(reply: Reply) -> None:
            self._take(reply)
            self._due = time.monotonic() + _ASK_EVERY_S

        if time.monotonic() >= self._due:
            self._due = math.inf
            self._client.send(messages.AskTargets(), take)

    def obey(self, command: str, radar: Radar) -> bool:
        """Gives false if the command is not about targets."""
        settings = self._settings
        match command.split():
            case ["radar_acknowledge"]:
                radar.watch.acknowledge()
            case ["radar_next_target"]:
                numbers = [0, *(target.number for target in in_order(self.plot, radar.watch)), 0]
                settings.selected = numbers[numbers.index(settings.selected if settings.selected in numbers else 0) + 1]
            case ["radar_acquire"]:
                marker = settings.tool if isinstance(settings.tool, Marker) else settings.tools["EBL 1"]
                if isinstance(marker, Marker):
                    self._acquire(marker.miles * MILE, marker.bearing_deg)
            case ["scope", "acquire", metres, degrees]:
                self._acquire(float(metres), float(degrees))
            case ["radar_cancel"]:
                if settings.selected:
                    self._ask(messages.CancelTarget(number=settings.selected))
            case ["scope", "cancel", which]:
                self._ask(messages.CancelTarget(number=None if which == "all" else int(which)))
            case ["scope", "automatic", how]:
                self._ask(messages.AutoAcquire(on=how == "on"))
            case _:
                return False
        return True

    def _acquire(self, metres: float, degrees: float) -> None:
        self._ask(messages.Acquire(range_m=min(max(metres, 1), FARTHEST), bearing_deg=degrees))

    def _ask(self, request: messages.RadarRequest) -> None:
        self._client.send(request, lambda reply: self._take(reply) if reply.ok else self._on_refusal(reply))

    def _take(self, reply: Reply) -> None:
        if reply.plot and reply.plot != self.plot:  # the same one is kept, since displays know it again at a glance
            self.plot = reply.plot
        chosen = reply.target or self._settings.selected
        self._settings.selected = chosen if any(target.number == chosen for target in self.plot.targets) else 0
