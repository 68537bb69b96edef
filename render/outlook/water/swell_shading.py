"""These kernels give the sea's height, colour and foam at eight places at once. Places are counted from own ship."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.outlook.daylight import EXTINCTION, Lighting
from render.outlook.raster.simd import LANES, Vec8, clip, first_true, gather, sqrt, to_float, to_int, vmax, vmin, where
from render.outlook.raster.textures import FULL, between_corners
from render.outlook.water.sea import SeaTexture
from render.outlook.water.swell import LEE, LEE_CURVE, MATCHED_WITHIN, Swell
from sim.base.kernel import kernel

# A swell's slope is a few degrees, and the eye makes more of it than a screen does, so its shading is strengthened.
_BY_FACING, _BY_SUN, _BY_HEIGHT = 4.5, 4.0, 0.15
_DARKEST, _BRIGHTEST = 0.5, 0.42  # the most that it adds to the share of the sky that is mirrored, or takes from it
_WATER_REACH = 1.3  # the water is seen this much farther than the visibility


class WaterSample(NamedTuple):
    """A sample describes the surface as the eye sees it."""

    height: Vec8  # over what is usual for a sea of its size
    facing: Vec8  # its slope toward the eye
    sunward: Vec8  # and toward the sun
    grazing: Vec8  # the sine of the angle at which level water would be seen there


@kernel
def sample_map(layer: NDArray[np.int32], swell: Swell, north: Vec8, east: Vec8) -> Vec8:
    """Return the values of one layer of the sea map, from 0 to 1."""
    sea_map, (rows, columns) = swell.sea_map, layer.shape
    down = to_int(clip((north + (swell.north - sea_map.north)) * (256 / sea_map.cell), 0.0, 256.0 * (rows - 1)))
    along = to_int(clip((east + (swell.east - sea_map.east)) * (256 / sea_map.cell), 0.0, 256.0 * (columns - 1)))
    return between_corners(gather(layer, (down >> 8) * columns + (along >> 8)), down & 255, along & 255) * (1 / FULL)


@kernel
def bearing_share(upwave: Vec8, aside: Vec8) -> Vec8:
    """Return the share of the sea's energy that comes from between its mean direction and a thing so placed."""
    sine = aside / where(upwave > 0.0, sqrt(upwave * upwave + aside * aside), vmax(aside, 0.0 - aside) + 1e-6)
    return sine * (LEE_CURVE[0] - sine * sine * LEE_CURVE[1])


@kernel
def significant_height(swell: Swell, north: Vec8, east: Vec8) -> Vec8:
    """Return the significant height. As in the physics, each hull gives a lee by the share of the sea she hides."""
    away = (north * north + east * east) * (1 / MATCHED_WITHIN**2)
    heights = sample_map(swell.sea_map.heights, swell, north, east) * (swell.scale * swell.sea_map.highest)
    heights = vmax(heights + swell.excess / (away + 1.0), 0.0)
    for index in range(len(swell.lees)):
        lee, reach = swell.lees[index], swell.lees[index, LEE.reach]
        bow_north, bow_east = (lee[LEE.bow] - swell.north) - north, (lee[LEE.bow + 1] - swell.east) - east
        stern_north, stern_east = (lee[LEE.stern] - swell.north) - north, (lee[LEE.stern + 1] - swell.east) - east
        twice_north, twice_east = bow_north + stern_north, bow_east + stern_east
        nearness = 1.0 - (twice_north * twice_north + twice_east * twice_east) * (0.25 / (reach * reach))
        if first_true(nearness > 0.0) < LANES:
            cosine, sine = swell.from_north, swell.from_east
            bow_up, bow_aside = bow_north * cosine + bow_east * sine, bow_east * cosine - bow_north * sine
            stern_up, stern_aside = stern_north * cosine + stern_east * sine, stern_east * cosine - stern_north * sine
            span = bearing_share(bow_up, bow_aside) - bearing_share(stern_up, stern_aside)
            span = vmax(span, 0.0 - span)
            crossing = (stern_up * bow_aside - bow_up * stern_aside) * (bow_aside - stern_aside)
            hidden = where((bow_aside * stern_aside < 0.0) & (crossing < 0.0), 1.0 - span, span)
            heights = heights * sqrt(vmax(1.0 - hidden * vmax(nearness, 0.0) * lee[LEE.stopped], 0.0))
    return heights


@kernel
def wake_at(sea: SeaTexture, swell: Swell, north: Vec8, east: Vec8) -> Vec8:
    """Return the whiteness of the wakes, from 0 to 1."""
    side, last = sea.foam.shape[1], sea.foam.shape[1] - 2.0
    down = clip((north + (swell.north - sea.foam_north)) * (1 / sea.foam_cell), 0.0, last)
    along = clip((east + (swell.east - sea.foam_east)) * (1 / sea.foam_cell), 0.0, last)
    if first_true((vmin(down, along) > 0.0) & (vmax(down, along) < last)) == LANES:
        return down * 0.0
    cell = to_int(down) * side + to_int(along)
    down, along = down - to_float(to_int(down)), along - to_float(to_int(along))
    a, b = to_float(gather(sea.foam, cell)), to_float(gather(sea.foam, cell + 1))
    c, d = to_float(gather(sea.foam, cell + side)), to_float(gather(sea.foam, cell + (side + 1)))
    south = a + (b - a) * along
    return (south + (c + (d - c) * along - south) * down) * (1 / 256)


@kernel
def clearness(distance: Vec8, light: Lighting) -> Vec8:
    """Return the share of the water's colour that the haze leaves, by the same formula as `haze_share`."""
    x = distance * (EXTINCTION / (_WATER_REACH * light.visibility))
    return 1.0 / (x * (x * (x * 0.235 + 0.48) + 1.0) + 1.0)


@kernel
def tints_of(
    sample: WaterSample, clear: Vec8, contrast: float, sea: SeaTexture, light: Lighting
) -> tuple[Vec8, Vec8, Vec8]:
    """Return the water's red, green and blue. Level water has the same colour as in `paint_water`.

    A slope toward the eye shows the deep, and one that is turned away mirrors the sky.
    """
    steep = 1.0 - sample.grazing
    cube = steep * steep * steep
    level = cube * cube * steep * (0.52 / (1 + sea.roughness)) + 0.1
    tilt = (sample.sunward * _BY_SUN - sample.facing * _BY_FACING + sample.height * _BY_HEIGHT) * contrast
    mirrored = level + where(tilt > 0.0, tilt / (tilt * (1 / _BRIGHTEST) + 1.0), tilt / (1.0 - tilt * (1 / _DARKEST)))
    rise = vmax(sample.grazing + sample.facing * 2.0, 0.0) + 0.12 * sea.roughness
    skyward = vmax(mirrored, mirrored * 0.2) * clear
    zenith, deep = skyward * rise / (rise + 0.16), clear - vmax(skyward, 0.0 - skyward * 3.0)
    haze = 1.0 - clear + skyward - zenith
    return (
        deep * light.sea[0] + zenith * light.zenith[0] + haze * light.haze[0],
        deep * light.sea[1] + zenith * light.zenith[1] + haze * light.haze[1],
        deep * light.sea[2] + zenith * light.zenith[2] + haze * light.haze[2],
    )
