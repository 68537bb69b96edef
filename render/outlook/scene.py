"""The scene works out what is where in each frame, and hands that to the painter."""

import cmath
import itertools
import math
from concurrent.futures import Future
from typing import Any, NamedTuple

import numpy as np
import pygame
from msgspec.structs import replace

from render.drawing.pixels import is_canvas, new_canvas, pixels_of
from render.drawing.worker import Worker
from render.outlook.camera import Camera, Vec3, attitude, camera_for
from render.outlook.daylight import Lighting, lighting_of
from render.outlook.land.districts import ShoreModel, nearest_first
from render.outlook.land.scenery import scenery_of
from render.outlook.marks.buoy_positions import Buoys
from render.outlook.marks.lamps import NO_LAMPS, Lamps
from render.outlook.painter import LONGEST_SPAN, DrawList, RenderBuffers, paint_outlook_compiled
from render.outlook.raster.mesh import Mesh3D, MeshBuilder, MeshStore
from render.outlook.raster.sharpness import Sharpness, painted_share, size_to_stretch
from render.outlook.raster.textures import noise_tile
from render.outlook.vessels.rigging import OtherStatuses, day_shapes_mesh, lamps_of, own_status, rigging_of, sails_of
from render.outlook.vessels.ships import meshes_of
from render.outlook.water.floating import float_traffic
from render.outlook.water.rain import rain_of, visibility_in_rain
from render.outlook.water.sea import SeaTexture, ripple_tile
from render.outlook.water.swell import Swell, SwellSource
from render.outlook.water.swell_columns import swell_buffers_for
from render.outlook.water.wake import OtherWakes, Wake
from render.situation.others import OtherVessel, other_vessels
from render.situation.situation import Situation
from render.situation.vessel_geometry import VesselGeometry, geometry_of
from render.situation.viewing import Gaze
from sim.base.kernel import Floats
from sim.base.units import KNOT
from sim.geo.frames import vector
from sim.harbour.structures import fender_stroke
from sim.link.replica import Replica
from sim.physics.tide import high_water
from sim.readings.published import State

_WORKER = Worker("outlook")
_SMALLEST_STRETCHED = 32  # pixels
_AWASH = 0.5  # metres under water
_LEVEL = np.eye(3)
_NO_MESH = MeshBuilder().mesh()
_SORTED_WITHIN = 100.0  # metres that the eye may move before the districts are sorted again
_BOLLARD_HEIGHT = 4.0
_BREAKING_WIND = 13.0  # knots


class Drawable(NamedTuple):
    mesh: Mesh3D
    lamps: Lamps | None
    place: Vec3
    axes: Floats
    is_static: bool = True  # its mesh is the same in every frame


class _PendingPicture(NamedTuple):
    work: Future[float]
    camera: Camera


class Scene:
    """A scene draws the outlook of one world. It keeps the meshes and the buffers from frame to frame."""

    def __init__(self, world: Replica) -> None:
        self.world = world
        self._scenery = scenery_of(world.harbour, fender_stroke(world.ship.hull.length))
        self._shore, self._sorted_at = self._scenery.fixed, (math.inf, math.inf)
        self._fixed_lamps = Lamps(self._scenery.fixed_lamps)
        self._buoys = Buoys(world.harbour, self._scenery.afloat, self._scenery.afloat_lamps)
        self._wake = Wake(world.ship, max(ship.hull.beam for ship in world.ships))
        self.is_wake_due = True  # foam lies still on the water, so a live window need not spread it in every frame
        self._other_wakes, self._statuses = OtherWakes(), OtherStatuses(world)
        self._by_day, self._swells = True, SwellSource(world)
        self._store, self.sharpness = MeshStore(), Sharpness()
        self._pending: _PendingPicture | None = None
        self._canvas = new_canvas((1, 1))
        self._buffers, self._period = _buffers_for(self._canvas, 0), 0

    def draw(
        self, target: pygame.Surface, rect: pygame.Rect, now: Situation, gaze: Gaze, *, live: bool = False
    ) -> Camera:
        """Draw the outlook into a rectangle, and return the camera of the picture that is shown.

        A `live` window shows the picture that was begun in the last frame. This frame's picture is painted on another
        thread while the rest of the window is drawn.
        """
        earlier, self._pending = self._pending, None
        if earlier:
            self.sharpness.record(earlier.work.result())
        if earlier and live and rect.size == self._canvas.get_size():
            camera = earlier.camera
        else:
            camera, arguments = self._prepare(rect.size, now, gaze, self.sharpness.period if live else 0)
            paint_outlook_compiled(*arguments)
        if is_canvas(target) and target.get_rect().contains(rect):  # much faster than a blit
            pixels_of(target)[rect.top : rect.bottom, rect.left : rect.right] = self._buffers.picture
        else:
            target.blit(self._canvas, rect)
        if live:
            coming, arguments = self._prepare(rect.size, now, gaze, self.sharpness.period, live=True)
            self._pending = _PendingPicture(_WORKER.start(paint_outlook_compiled, *arguments), coming)
        return camera

    def _prepare(
        self, size: tuple[int, int], now: Situation, gaze: Gaze, period: int, *, live: bool = False
    ) -> tuple[Camera, tuple[Any, ...]]:
        """Return the camera at full size, and the painter's arguments."""
        period = period if min(size) >= _SMALLEST_STRETCHED else 0
        if (size, period) != (self._canvas.get_size(), self._period):
            self._canvas = new_canvas(size) if size != self._canvas.get_size() else self._canvas
            self._buffers, self._period = _buffers_for(self._canvas, period), period
        state, others, share = now.state, other_vessels(now), painted_share(period)
        light, self._by_day = lighting_of(now.daylight, visibility_in_rain(state)), now.daylight != "night"
        full = camera_for(self.world.ship, state, gaze, size)
        camera = Camera(full.eye, full.axes, share * full.focal_px, share * full.centre_x, share * full.centre_y)
        if self.is_wake_due:
            self._wake.update(state, now.track, self._other_wakes.patches(others, state, self._wake.reach))
        shore = self._sorted_shore(camera.eye)
        eye_height = camera.eye[2] if gaze.stand == "outside" else self.world.ship.description.hull.eye_height_m
        swell = self._swells.swell(now, others, eye_height, live=live)
        drawables = self._drawables(now, float_traffic(others, swell), gaze, swell, camera)
        draw_list, sea = self._draw_list(drawables, camera, light, state, swell), self._sea_texture(state)
        return full, (self._buffers, draw_list, shore, camera, sea, swell, light, rain_of(state, camera))

    def _sorted_shore(self, eye: Floats) -> ShoreModel:
        if math.dist(eye[:2], self._sorted_at) > _SORTED_WITHIN:
            self._shore, self._sorted_at = nearest_first(self._shore, eye), (eye[0], eye[1])
        return self._shore

    def _drawables(
        self, now: Situation, others: list[OtherVessel], gaze: Gaze, swell: Swell, camera: Camera
    ) -> list[Drawable]:
        """Return all that is drawn, nearest first, so that little is painted twice."""
        state, ship, tide = now.state, self.world.ship, self.world.setting.tide
        geometry, below_high_water = geometry_of(ship), high_water(tide) - state.tide_m
        place = state.north_m, state.east_m, state.heave_m - state.squat_m
        axes = attitude(state.heading_deg, state.heel_deg, -state.pitch_deg)
        drawables = self._vessel_drawables(geometry, own_status(state), place, axes, gaze.stand)
        if ship.description.sails:
            rig = sails_of(geometry, ship.description.sails, ship.description.hull.air_draught_m, state)
            drawables.append(Drawable(rig, None, place, axes, is_static=False))
        for other in others:
            place = other.north_m, other.east_m, other.heave_m
            axes = attitude(other.heading_deg, other.heel_deg, -other.pitch_deg)
            drawables += self._vessel_drawables(other.geometry, self._statuses.of(other, state), place, axes)
            if rig_of_other := self._sails_of(other, state):
                drawables.append(Drawable(rig_of_other, None, place, axes, is_static=False))
        if state.lines or state.tugs or state.anchors:
            rigging = rigging_of(now, others, _BOLLARD_HEIGHT + below_high_water, swell)
            drawables.append(Drawable(rigging, None, (0.0, 0.0, 0.0), _LEVEL, is_static=False))
        if len(swell.waves):
            for (mesh, lamps), place, axes in self._buoys.on_swell(state.buoys, swell, camera):
                drawables.append(Drawable(mesh, lamps, place, axes))
        else:
            for (mesh, lamps), (north, east) in self._buoys.on_flat_water(state.buoys):
                drawables.append(Drawable(mesh, lamps, (north, east, 0.12 * math.sin(1.3 * state.t_s)), _LEVEL))
        return [*drawables, Drawable(_NO_MESH, self._fixed_lamps, (0.0, 0.0, below_high_water), _LEVEL)]

    def _vessel_drawables(
        self, geometry: VesselGeometry, signals: tuple[str, bool], place: Vec3, axes: Floats,
        stand: str = "outside",
    ) -> list[Drawable]:  # fmt: skip
        """Return one vessel's meshes and lamps. Her lights are screened from those aboard her."""
        vessel, (showing, making_way) = meshes_of(geometry), signals
        lamps = lamps_of(geometry, showing, making_way) if stand == "outside" else None
        drawables = [Drawable(vessel.body, lamps, place, axes)]
        if stand != "wheelhouse":
            drawables.append(Drawable(vessel.wheelhouse, None, place, axes))
        if self._by_day and (shapes := day_shapes_mesh(geometry, showing)):
            drawables.append(Drawable(shapes, None, place, axes))
        return drawables

    def _sails_of(self, other: OtherVessel, state: State) -> Mesh3D | None:
        """Return another ship's sails, if any. The state does not say how many are set, so under way all are."""
        if other.vessel is None or not (about := self.world.ships[other.vessel].description).sails:
            return None
        wind = state.mean_wind_kn * KNOT * vector(1.0, state.wind_from_deg) + other.velocity
        wind_deg = math.degrees(cmath.phase(wind / vector(1.0, other.heading_deg)))
        her_state = replace(state, sail=float(other.showing == "under way"), apparent_wind_deg=wind_deg)
        return sails_of(other.geometry, about.sails, about.hull.air_draught_m, her_state)

    def _draw_list(
        self, drawables: list[Drawable], camera: Camera, light: Lighting, state: State, swell: Swell
    ) -> DrawList:
        meshes, every_lamps, places, every_axes, is_static = zip(*drawables, strict=True)
        lamps = [each.rows_at(state.t_s) if each and light.darkness else NO_LAMPS for each in every_lamps]
        groups = np.array(self._store.spans_of(meshes, is_static), np.int64)
        lamp_spans = np.array(list(itertools.pairwise(itertools.accumulate(map(len, lamps), initial=0))), np.int64)
        offsets, axes = camera.eye - np.array(places), np.array(every_axes)
        matrices = np.empty((len(drawables), 3, 4))
        matrices[:, :, :3], matrices[:, :, 3] = camera.axes @ axes.swapaxes(1, 2), -offsets @ camera.axes.T
        eyes, near = (axes @ offsets[:, :, None])[:, :, 0].copy(), 0.01 * self.world.ship.hull.beam
        awash = _AWASH + swell.scale * swell.sea_map.highest  # below any trough
        lowest = np.array([-each.place[2] - awash if each.axes is _LEVEL else -math.inf for each in drawables])
        mesh, rows, to_suns = self._store.mesh, np.concatenate(lamps), axes @ light.to_sun
        return DrawList(mesh, rows, groups, lamp_spans, matrices, eyes, to_suns, lowest, near, len(swell.waves) > 0)

    def _sea_texture(self, state: State) -> SeaTexture:
        downwind, weather = math.radians(state.wind_from_deg + 180), self.world.setting.weather
        carried, current_to = weather.current_kn * KNOT * state.t_s, math.radians(weather.current_to_deg)
        return SeaTexture(
            ripples=ripple_tile(),
            clouds=noise_tile(2, 1.9, 1.0, 110.0),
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


def _buffers_for(canvas: pygame.Surface, period: int) -> RenderBuffers:
    picture = pixels = pixels_of(canvas)
    if period:
        pixels = np.zeros([size_to_stretch(side, period) for side in picture.shape], np.uint32)
    width = pixels.shape[1]
    nearness = np.zeros(pixels.shape, np.float32)
    backdrop = np.zeros((1, width + LONGEST_SPAN), np.uint32)
    waterlines = np.zeros((1, width), np.int32)
    return RenderBuffers(picture, pixels, nearness, waterlines, backdrop, swell_buffers_for(len(pixels), width))
