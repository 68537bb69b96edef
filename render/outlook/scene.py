"""Putting the outlook together: solids first, then sea and sky, then wires and lights."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
import pygame
from msgspec.structs import replace

from render.drawing.pixels import new_canvas, pixels_of
from render.others import Other, others_of, toward
from render.outlook import sea
from render.outlook.buoys import Buoys
from render.outlook.camera import Camera, Gaze, attitude, camera_for
from render.outlook.daylight import Daylight, daylight_of
from render.outlook.finish import LONGEST_SPAN, finish_scene_compiled
from render.outlook.lamps import Lamps
from render.outlook.looks import Looks, looks_of
from render.outlook.mesh import Mesh
from render.outlook.other_wakes import OtherWakes
from render.outlook.raster import Placement, draw_faces_compiled, draw_wires_compiled
from render.outlook.rigging import rigging_of
from render.outlook.sails import sails_of
from render.outlook.shore import scenery_of
from render.outlook.showing import Showings, own_showing
from render.outlook.signals import hoist_of, lamps_of
from render.outlook.vessels import vessel_of
from render.outlook.wake import Wake
from render.situation import Situation
from sim.base.kernel import Floats
from sim.base.units import KNOT
from sim.harbour.fenders import fender_stroke
from sim.link.replica import Replica
from sim.readings.published import State

MOST_PIXELS = 1_700_000  # a larger view is drawn at this size and stretched
_LEVEL = np.eye(3)
_BOLLARD_HEIGHT = 4.0
_WAKE_INTERVAL = 0.09  # seconds; foam lies still on the water, so it need not be spread in every frame
_BREAKING_WIND = 13.0  # knots


@dataclass(frozen=True)
class Thing:
    mesh: Mesh
    lamps: Lamps | None
    place: tuple[float, float, float]
    axes: Floats


class Scene:
    def __init__(self, world: Replica) -> None:
        self.world = world
        self._scenery = scenery_of(world.harbour, fender_stroke(world.ship.hull.length))
        self._fixed_lamps = Lamps(self._scenery.fixed_lamps)
        self._buoys = Buoys(world.harbour, self._scenery.afloat, self._scenery.afloat_lamps)
        self._wake, self._wake_time = Wake(world.ship, max(ship.hull.beam for ship in world.ships)), -math.inf
        self._other_wakes, self._showings = OtherWakes(), Showings(world)
        self._by_day = True
        self._resize((1, 1))

    def _resize(self, size: tuple[int, int]) -> None:
        self._canvas = new_canvas(size)
        self._nearness = np.zeros(size[::-1], np.float32)
        self._waterline, self._line = np.zeros(size[0], np.int32), np.zeros(size[0] + LONGEST_SPAN, np.uint32)

    def draw(self, target: pygame.Surface, rect: pygame.Rect, now: Situation, gaze: Gaze) -> Camera:
        shrink = min(1.0, math.sqrt(MOST_PIXELS / (rect.width * rect.height)))
        size = (round(rect.width * shrink), round(rect.height * shrink))
        if size != self._canvas.get_size():
            self._resize(size)
        camera = camera_for(self.world.ship, now.state, gaze, size)
        self._paint(now, gaze, camera)
        target.blit(self._canvas if shrink == 1 else pygame.transform.smoothscale(self._canvas, rect.size), rect)
        return camera

    def _paint(self, now: Situation, gaze: Gaze, camera: Camera) -> None:
        state, pixels, nearness = now.state, pixels_of(self._canvas), self._nearness
        light, self._by_day = daylight_of(now.daylight, state.visibility_m), now.daylight != "night"
        others = others_of(now)
        things = [(thing, self._placement(thing, camera, light)) for thing in self._things(now, others, gaze)]
        nearness.fill(0)
        for thing, placement in things:
            draw_faces_compiled(pixels, nearness, thing.mesh, placement, camera, light)
        if not 0 < state.t_s - self._wake_time < _WAKE_INTERVAL:
            self._wake.update(state, now.track, self._other_wakes.patches(others, state, self._wake.reach))
            self._wake_time = state.t_s
        finish_scene_compiled(pixels, nearness, self._waterline, self._line, camera, self._sea(state), light)
        for thing, placement in things:
            draw_wires_compiled(pixels, nearness, thing.mesh, placement, camera, light)
        for thing, placement in things:
            if thing.lamps and light.darkness:
                thing.lamps.draw(pixels, nearness, placement, camera, light, state.t_s)

    def _things(self, now: Situation, others: list[Other], gaze: Gaze) -> list[Thing]:
        """Nearest first, so that little is painted twice."""
        state, ship, tide = now.state, self.world.ship, self.world.setting.tide
        looks, ebbed = looks_of(ship), tide.height_m + tide.range_m / 2 - state.tide_m
        place, axes = (state.north_m, state.east_m, -state.squat_m), attitude(state.heading_deg, state.heel_deg)
        things = self._vessel(looks, own_showing(state), place, axes, gaze.stand)
        if ship.description.sails:
            rig = sails_of(looks, ship.description.sails, ship.description.hull.air_draught_m, state)
            things.append(Thing(rig, None, place, axes))
        for other in others:
            place, axes = (other.north_m, other.east_m, 0.0), attitude(other.heading_deg, other.heel_deg)
            things += self._vessel(other.looks, self._showings.of(other, state), place, axes)
            if rig_of_other := self._sails(other, state):
                things.append(Thing(rig_of_other, None, place, axes))
        if state.lines or state.tugs or state.anchors:
            things.append(Thing(rigging_of(now, others, _BOLLARD_HEIGHT + ebbed), None, (0.0, 0.0, 0.0), _LEVEL))
        for (mesh, lamps), (north, east) in self._buoys.placed(state.buoys):
            things.append(Thing(mesh, lamps, (north, east, 0.12 * math.sin(1.3 * state.t_s)), _LEVEL))
        return [*things, Thing(self._scenery.fixed, self._fixed_lamps, (0.0, 0.0, ebbed), _LEVEL)]

    def _vessel(
        self, looks: Looks, signals: tuple[str, bool], place: tuple[float, float, float], axes: Floats,
        stand: str = "outside",
    ) -> list[Thing]:  # fmt: skip
        """Her lights are screened from those aboard her."""
        vessel, (showing, making_way) = vessel_of(looks), signals
        things = [Thing(vessel.body, lamps_of(looks, showing, making_way) if stand == "outside" else None, place, axes)]
        if stand != "wheelhouse":
            things.append(Thing(vessel.wheelhouse, None, place, axes))
        if self._by_day and (hoist := hoist_of(looks, showing)):
            things.append(Thing(hoist, None, place, axes))
        return things

    def _sails(self, other: Other, state: State) -> Mesh | None:
        """The state does not tell how much another ship has set, so she carries all of it while under way."""
        if other.vessel is None or not (about := self.world.ships[other.vessel].description).sails:
            return None
        wind = (state.mean_wind_kn * KNOT * toward(state.wind_from_deg) + other.velocity) / toward(other.heading_deg)
        hers = replace(
            state, sail=float(other.showing == "under way"), apparent_wind_deg=math.degrees(cmath.phase(wind))
        )
        return sails_of(other.looks, about.sails, about.hull.air_draught_m, hers)

    def _placement(self, thing: Thing, camera: Camera, light: Daylight) -> Placement:
        offset = camera.eye - thing.place
        matrix = np.empty((3, 4))
        matrix[:, :3], matrix[:, 3] = camera.axes @ thing.axes.T, -camera.axes @ offset
        eye, sun_way = (tuple((thing.axes @ vector).tolist()) for vector in (offset, light.sun_way))
        return Placement(matrix, eye, sun_way, 0.01 * self.world.ship.model.hull.beam)

    def _sea(self, state: State) -> sea.Sea:
        downwind, weather = math.radians(state.wind_from_deg + 180), self.world.setting.weather
        carried, current_to = weather.current_kn * KNOT * state.t_s, math.radians(weather.current_to_deg)
        return sea.Sea(
            ripples=sea.tile(1, 1.15, 2.2, 60.0),
            clouds=sea.tile(2, 1.9, 1.0, 110.0),
            foam=self._wake.foam,
            foam_north=self._wake.corner[0],
            foam_east=self._wake.corner[1],
            foam_cell=self._wake.cell,
            wind_north=math.cos(downwind),
            wind_east=math.sin(downwind),
            roughness=min(0.3 + state.mean_wind_kn / 30, 1.3),
            whitecaps=round(np.interp(state.mean_wind_kn, [_BREAKING_WIND - 4, _BREAKING_WIND, 45], [2000, 640, 330])),
            drift_north=carried * math.cos(current_to),
            drift_east=carried * math.sin(current_to),
            time=float(state.t_s),
        )
