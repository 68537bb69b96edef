"""The route that the chart shows, laid out once and checked on another thread."""

from concurrent.futures import Future

import numpy as np
import shapely

from render.chart.frame import joined
from render.drawing.worker import Worker
from render.outlook.raster.mesh import rings_of
from render.situation.route_sketch import Sketch
from render.situation.situation import Situation
from sim.base.kernel import Floats
from sim.geo.route import Route
from sim.link.replica import Replica
from sim.navigation.layout import Layout, as_rows
from sim.navigation.passage import Passage, plan_passage, usual_speed
from sim.readings.routes import route_in

_NEW_TIDE = 0.1  # metres, after which it is checked again
_WORKER = Worker("route")


class Drawing:
    """A layout as the paths that the chart strokes."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.line, self.places = layout, as_rows(layout.points), as_rows(layout.places)
        self.middles = as_rows(np.array([leg.middle for leg in layout.legs], complex))
        self.edges = joined([as_rows(edge) for edge in layout.edges()])
        corners = [
            [layout.at(turn.begins)[0], turn.place, turn.place + turn.tangent * turn.arriving * np.exp(1j * turn.angle)]
            for turn in layout.turns
        ]
        self.corners = joined([as_rows(corner) for corner in corners])


class Checked:
    """Likewise a passage."""

    def __init__(self, passage: Passage) -> None:
        self.passage = passage
        parts = shapely.get_parts(shapely.get_parts([danger.shape for danger in passage.dangers]))
        self.patches = joined([ring for part in parts if part.area for ring in rings_of(part.simplify(1.0))])
        self.places: Floats = np.array([(danger.north, danger.east) for danger in passage.dangers]).reshape(-1, 2)


class Planner:
    def __init__(self, world: Replica) -> None:
        self._world = world
        self.in_force: Route | None = world.route
        self.drawing: Drawing | None = None
        self._checked: Checked | None = None
        self._checking: Future[float] | None = None
        self._read: tuple[int, object] = (0, None)  # how many entries, and the last of them

    @property
    def checked(self) -> Checked | None:
        """None until the route that is drawn has been."""
        checked = self._checked
        return checked if checked and self.drawing and checked.passage.layout is self.drawing.layout else None

    def follow(self, now: Situation, sketch: Sketch | None, *, can_wait: bool) -> None:
        count = now.past_entries
        if (read := (count, now.entries[count - 1] if count else None)) != self._read:
            self._read, self.in_force = read, route_in(now.entries[:count], self._world.route)
        route = sketch.route if sketch else self.in_force
        if not route:
            self.drawing = None
        elif not self.drawing or self.drawing.layout.route != route:
            layout = Layout(route, self._world.harbour.projection, self._world.ship.hull.length)
            self.drawing = Drawing(layout) if layout.legs else None
        if self._checking and self._checking.done():
            checking, self._checking = self._checking, None
            checking.result()
        tide, checked = now.state.tide_m, self.checked
        is_fresh = checked and abs(checked.passage.tide - tide) < _NEW_TIDE
        if not self.drawing or is_fresh or self._checking or (sketch and sketch.is_dragging):
            return
        if can_wait:
            self._check(self.drawing.layout, tide)
        else:
            self._checking = _WORKER.start(self._check, self.drawing.layout, tide)

    def _check(self, layout: Layout, tide: float) -> None:
        ship, harbour = self._world.ship, self._world.harbour
        self._checked = Checked(
            plan_passage(layout, ship, harbour, usual_speed(ship, self._world.setting), (tide, tide))
        )
