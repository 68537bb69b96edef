"""Putting the outlook together: solids first, then sea and sky, then wires and lights."""

import math
from typing import NamedTuple

import numpy as np
import pygame

from render.drawing.pixels import new_canvas, pixels_of
from render.outlook import sea
from render.outlook.camera import Camera, Gaze, attitude, camera_for
from render.outlook.daylight import Daylight, daylight_of
from render.outlook.finish import LONGEST_SPAN, finish_scene_compiled
from render.outlook.lamps import Lamps
from render.outlook.looks import Looks, looks_of, typical_looks
from render.outlook.mesh import Mesh
from render.outlook.raster import Placement, draw_faces_compiled, draw_wires_compiled
from render.outlook.rigging import rigging_of
from render.outlook.sails import sails_of
from render.outlook.shore import scenery_of
from render.outlook.vessels import vessel_of
from render.outlook.wake import Patch, Wake
from render.situation import Situation
from sim.base.kernel import Floats
from sim.base.placing import placed
from sim.base.units import KNOT
from sim.harbour.fenders import fender_stroke
from sim.link.replica import Replica
from sim.readings.published import TUG_BEAM, TUG_LENGTH, ShipState, State, TugState

MOST_PIXELS = 1_700_000  # a larger view is drawn at this size and stretched
_LEVEL = np.eye(3)
_TUG = Looks("tug", TUG_LENGTH, TUG_BEAM, 0.85, 1.6, 3.0, 7.0)
_BOLLARD_HEIGHT = 4.0
_WAKE_INTERVAL = 0.09  # seconds; foam lies still on the water, so it need not be spread in every frame
_BREAKING_WIND = 13.0  # knots


class Thing(NamedTuple):
    mesh: Mesh
    lamps: Lamps | None
    place: tuple[float, float, float]
    axes: Floats


class Scene:
    def __init__(self, world: Replica) -> None:
        self.world = world
        self._scenery = scenery_of(world.harbour, fender_stroke(world.ship.hull.length))
        self._fixed_lamps, self._afloat_lamps = Lamps(self._scenery.fixed_lamps), Lamps(self._scenery.afloat_lamps)
        self._wake, self._wake_time = Wake(world.ship), -math.inf
        self._vessel_lamps: dict[Looks, Lamps] = {}
        self._traffic_looks = [typical_looks(other.type, other.length_m, other.beam) for other in world.setting.traffic]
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
        light = daylight_of(self.world.setting.weather.daylight, state.visibility_m)
        things = [(thing, self._placement(thing, camera, light)) for thing in self._things(state, gaze)]
        nearness.fill(0)
        for thing, placement in things:
            draw_faces_compiled(pixels, nearness, thing.mesh, placement, camera, light)
        if not 0 < state.t_s - self._wake_time < _WAKE_INTERVAL:
            self._wake.update(state, now.track, self._white_water(state))
            self._wake_time = state.t_s
        finish_scene_compiled(pixels, nearness, self._waterline, self._line, camera, self._sea(state), light)
        for thing, placement in things:
            draw_wires_compiled(pixels, nearness, thing.mesh, placement, camera, light)
        for thing, placement in things:
            if thing.lamps and light.darkness:
                thing.lamps.draw(pixels, nearness, placement, camera, light, state.t_s)

    def _things(self, state: State, gaze: Gaze) -> list[Thing]:
        """Nearest first, so that little is painted twice."""
        ship, tide = self.world.ship, self.world.setting.tide
        looks, ebbed = looks_of(ship), tide.height_m + tide.range_m / 2 - state.tide_m
        place, axes = (state.north_m, state.east_m, -state.squat_m), attitude(state.heading_deg, state.heel_deg)
        body, wheelhouse = self._vessel(looks, place, axes)
        things = [body if gaze.stand == "outside" else body._replace(lamps=None)]
        if gaze.stand != "wheelhouse":
            things.append(wheelhouse)
        if ship.description.sails:
            rig = sails_of(looks, ship.description.sails, ship.description.hull.air_draught_m, state)
            things.append(Thing(rig, None, place, axes))
        for other_looks, other in self._others(state):
            things += self._vessel(other_looks, (other.north_m, other.east_m, 0.0), attitude(other.heading_deg))
        if state.lines or state.tugs or state.anchors:
            things.append(Thing(rigging_of(ship, looks, state, _BOLLARD_HEIGHT + ebbed), None, (0.0, 0.0, 0.0), _LEVEL))
        return [
            *things,
            Thing(self._scenery.afloat, self._afloat_lamps, (0.0, 0.0, 0.12 * math.sin(1.3 * state.t_s)), _LEVEL),
            Thing(self._scenery.fixed, self._fixed_lamps, (0.0, 0.0, ebbed), _LEVEL),
        ]

    def _others(self, state: State) -> list[tuple[Looks, ShipState | TugState]]:
        tugs: list[tuple[Looks, ShipState | TugState]] = [(_TUG, tug) for tug in state.tugs]
        return [*tugs, *zip(self._traffic_looks, state.traffic, strict=False)]

    def _white_water(self, state: State) -> list[Patch]:
        """Of the other vessels: a tug's wash runs against her force, and a ship's wake astern."""
        patches = []
        for looks, other in self._others(state):
            white = min(other.load_t / 25 if isinstance(other, TugState) else other.speed_kn / 14, 0.9)
            way = 1 if isinstance(other, TugState) and other.order > 0 else -1
            for step in range(10 if white > 0.05 else 0):
                x = way * looks.length * (0.3 + 0.13 * step)
                north, east = placed(np.array([x, 0.0]), other.north_m, other.east_m, other.heading_deg).tolist()
                patches.append((north, east, looks.beam * (0.6 + 0.04 * step), white * (1 - step / 11)))
        return patches

    def _vessel(self, looks: Looks, place: tuple[float, float, float], axes: Floats) -> list[Thing]:
        vessel = vessel_of(looks)
        if looks not in self._vessel_lamps:
            self._vessel_lamps[looks] = Lamps(vessel.lamps)
        return [Thing(vessel.body, self._vessel_lamps[looks], place, axes), Thing(vessel.wheelhouse, None, place, axes)]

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
