import functools

import numpy as np
from numpy.typing import NDArray

from render.outlook.raster.simd import Vec8, gather, to_float
from sim.base.kernel import Floats, kernel

TILE = 256

FULL = 255

_ALTERNATE_BYTES = 0x00FF00FF


@functools.cache
def noise_tile(seed: int, falloff: float, stretch: float, longest: float) -> NDArray[np.int32]:
    """Seamless noise of standard deviation 256, with its first row and column repeated at the end."""
    along, across = np.meshgrid(np.fft.fftfreq(TILE), np.fft.fftfreq(TILE) * stretch, indexing="ij")
    number = np.hypot(along, across) + 1e-9
    spectrum = number**-falloff * np.exp(-((1 / (longest * number)) ** 2) - (number / 0.22) ** 2)
    noise = np.fft.ifft2(spectrum * np.exp(2j * np.pi * np.random.default_rng(seed).random(number.shape))).real
    return np.pad(256 * noise / noise.std(), (0, 1), "wrap").astype(np.int32)


def pack_corners(values: Floats) -> NDArray[np.int32]:
    """Bytes, packed so that one look-up gives all four that a place lies between. It is a row and a column shorter."""
    whole = np.clip(np.round(values), 0, FULL).astype(np.uint32)
    return (whole[:-1, :-1] | whole[:-1, 1:] << 8 | whole[1:, :-1] << 16 | whole[1:, 1:] << 24).view(np.int32)


@kernel
def to_fixed(texels: float) -> int:
    return int(texels * 65536)


@kernel
def blend_bytes(one: Vec8, other: Vec8, share: Vec8) -> Vec8:
    """Of the first and third bytes, by a share out of 256."""
    return (one & _ALTERNATE_BYTES) * (256 - share) + (other & _ALTERNATE_BYTES) * share >> 8


@kernel
def between_corners(corners: Vec8, down: Vec8, along: Vec8) -> Vec8:
    """Of a cell's four bytes, by shares out of 256."""
    pair = blend_bytes(corners, corners >> 8, along)
    return to_float((pair & 255) * (256 - down) + (pair >> 16 & 255) * down) * (1 / 256)


@kernel
def sample_tile(grain: NDArray[np.int32], rows: Vec8, columns: Vec8) -> Vec8:
    """From -128 to 128, at places counted in 1/256 of a texel."""
    corners = gather(grain, (rows >> 8 & TILE - 1) * TILE + (columns >> 8 & TILE - 1))
    pair, down = blend_bytes(corners, corners >> 8, columns & 255), rows & 255
    return to_float((pair & 255) * (256 - down) + (pair >> 16 & 255) * down) * (1 / 256) - 128.0
