"""Textures are tiles of noise or maps of bytes, and are sampled bilinearly in fixed-point arithmetic."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from render.outlook.raster.simd import Vec8, gather, to_float
from sim.base.kernel import kernel

TILE = 256  # texels along a side
FULL = 255
ONE, TWO, THREE = np.uint64(1), np.uint64(2), np.uint64(3)  # unsigned indices need no check for negative ones
_ALTERNATE_BYTES = 0x00FF00FF


@functools.cache
def noise_tile(seed: int, falloff: float, stretch: float, longest: float) -> NDArray[np.int32]:
    """Return seamless noise of standard deviation 256, with its first row and column repeated at the end."""
    along, across = np.meshgrid(np.fft.fftfreq(TILE), np.fft.fftfreq(TILE) * stretch, indexing="ij")
    number = np.hypot(along, across) + 1e-9
    spectrum = number**-falloff * np.exp(-((1 / (longest * number)) ** 2) - (number / 0.22) ** 2)
    noise = np.fft.ifft2(spectrum * np.exp(2j * np.pi * np.random.default_rng(seed).random(number.shape))).real
    return np.pad(256 * noise / noise.std(), (0, 1), "wrap").astype(np.int32)


def pack_corners(values: NDArray[Any]) -> NDArray[np.int32]:
    """Pack the four corners of each cell as bytes, for one look-up. The result is a row and a column shorter."""
    whole = np.clip(np.round(values), 0, FULL).astype(np.uint32)
    return (whole[:-1, :-1] | whole[:-1, 1:] << 8 | whole[1:, :-1] << 16 | whole[1:, 1:] << 24).view(np.int32)


@kernel
def to_fixed(texels: float) -> int:
    return int(texels * 65536)


@kernel
def blend_bytes(one: Vec8, other: Vec8, share: Vec8) -> Vec8:
    """Blend the first and third bytes of two vectors, by a share out of 256."""
    return (one & _ALTERNATE_BYTES) * (256 - share) + (other & _ALTERNATE_BYTES) * share >> 8


@kernel
def between_corners(corners: Vec8, down: Vec8, along: Vec8) -> Vec8:
    """Interpolate between the four packed corners of cells, by shares out of 256."""
    pair = blend_bytes(corners, corners >> 8, along)
    return to_float((pair & 255) * (256 - down) + (pair >> 16 & 255) * down) * (1 / 256)


@kernel
def sample_tile(tile: NDArray[np.int32], rows: Vec8, columns: Vec8) -> Vec8:
    """Return values from -128 to 128 of a packed tile, at places counted in 1/256 of a texel."""
    corners = gather(tile, (rows >> 8 & TILE - 1) * TILE + (columns >> 8 & TILE - 1))
    return between_corners(corners, rows & 255, columns & 255) - 128.0
