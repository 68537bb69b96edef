"""The place and velocity of every track are estimated here, all at once.

This is the interacting multiple model filter of Blom and Bar-Shalom (1988). Each track has a Kalman filter for each way
that a ship may be handled, and they are weighed by how well they foretell its echoes. So a steady target is smoothed
over minutes, and one that turns is still followed.
"""

import math
from typing import NamedTuple

import numpy as np

from sim.radar.scan import BEARING_ERROR, RANGE_ERROR, BoolArray, ComplexArray, IndexArray, RealArray

# The three models are for a ship that stands on, one that alters gently, and one that turns hard.
_ACCELERATION_NOISE = np.array([1e-5, 0.1, 1.5])  # m²/s³
_INITIAL_WEIGHTS = np.array([0.997, 0.002, 0.001])
_TRANSITIONS = np.array([[0.9994, 0.0005, 0.0001], [0.02, 0.975, 0.005], [0.01, 0.07, 0.92]])  # in a scan: [from, to]
_GENTLE, _HARD = 1, 2
_UNKNOWN_SPEED = 16.0  # m/s, as a standard deviation each way
_INITIAL_GLINT, _GLINT_RANGE = 30.0**2, (10.0**2, 75.0**2)  # m²
_GLINT_ACROSS = 0.1  # as a share of that along her
_DRIFT = 1.0  # m/s, at which her course says little of how she lies
_WEIGHT_POWER = 3  # the power to which weights are raised for the estimates, so that a stray echo swings no vector
_GLINT_LEARNING = 0.04
_GATE = 4.5  # standard deviations
_STRAY_ECHOES = 5e-7  # in a square metre: the clutter that is allowed for


class Pairing(NamedTuple):
    evidence: float  # the log of the odds that the echo is the track's, and not clutter
    track: int
    echo: int


class TrackFilters:
    """These are the filters of all tracks. Arrays run by track, then by model, then by north, east and their rates."""

    def __init__(self) -> None:
        self._states, self._covariances = np.zeros((0, 3, 4)), np.zeros((0, 3, 4, 4))
        self._weights = np.zeros((0, 3))
        self._glints = np.zeros(0)  # how far each echo wanders over its ship, which is learnt from the echoes

    def add(self, places: ComplexArray, here: complex, doubt: float = 0.0) -> None:
        """Start a track at each place. `doubt` is in metres, for a place that was pointed at and not measured."""
        states, covariances = np.zeros((len(places), 3, 4)), np.zeros((len(places), 3, 4, 4))
        states[..., :2] = _as_columns(places)[:, None]
        covariances[..., :2, :2] = _echo_noise(places - here)[:, None] + (_INITIAL_GLINT + doubt**2) * np.eye(2)
        covariances[..., 2:, 2:] = _UNKNOWN_SPEED**2 * np.eye(2)
        self._states = np.concatenate([self._states, states])
        self._covariances = np.concatenate([self._covariances, covariances])
        self._weights = np.concatenate([self._weights, np.tile(_INITIAL_WEIGHTS, (len(places), 1))])
        self._glints = np.concatenate([self._glints, np.full(len(places), _INITIAL_GLINT)])

    def keep(self, kept: BoolArray) -> None:
        self._states, self._covariances = self._states[kept], self._covariances[kept]
        self._weights, self._glints = self._weights[kept], self._glints[kept]

    def estimates(self) -> tuple[ComplexArray, ComplexArray, RealArray]:
        """Return the places, the velocities, and the standard deviation of each velocity in its worst direction."""
        favoured = self._weights**_WEIGHT_POWER
        favoured /= favoured.sum(axis=1, keepdims=True)
        state = (favoured[:, None] @ self._states)[:, 0]
        spread = (favoured[..., None, None] * self._covariances[..., 2:, 2:]).sum(axis=1)
        north, east, both = spread[:, 0, 0], spread[:, 1, 1], spread[:, 0, 1]
        doubt = np.sqrt((north + east) / 2 + np.hypot((north - east) / 2, both))
        return state[:, 0] + 1j * state[:, 1], state[:, 2] + 1j * state[:, 3], doubt

    def predict(self, seconds: float) -> None:
        count, weights = len(self._weights), self._weights @ _TRANSITIONS
        shares = _TRANSITIONS.T * self._weights[:, None] / weights[..., None]  # [track, to, from]
        states = shares @ self._states
        apart = self._states[:, None] - states[:, :, None]
        covariances = (shares @ self._covariances.reshape(count, 3, 16)).reshape(count, 3, 4, 4)
        covariances += (apart * shares[..., None]).swapaxes(2, 3) @ apart

        step = np.eye(4) + seconds * np.eye(4, k=2)
        noise = np.zeros((4, 4))
        noise[::2, ::2] = noise[1::2, 1::2] = [[seconds**3 / 3, seconds**2 / 2], [seconds**2 / 2, seconds]]
        self._states, self._weights = states @ step.T, weights
        self._covariances = step @ covariances @ step.T + _ACCELERATION_NOISE[:, None, None] * noise

    def candidates(self, echoes: ComplexArray, here: complex) -> list[Pairing]:
        """Return every echo that might be a track's, by any of its models."""
        places = self._states[..., 0] + 1j * self._states[..., 1]
        noise = _echo_noise(places[:, _HARD] - here) + self._glints[:, None, None] * np.eye(2)
        spread = self._covariances[..., :2, :2] + noise[:, None]
        reach = _GATE * np.sqrt(spread[:, _HARD, 0, 0] + spread[:, _HARD, 1, 1])
        tracks, near = np.nonzero(np.abs(echoes - places[:, _HARD, None]) < reach[:, None])
        inverse, determinant = _inverse(spread[tracks])
        innovation = _as_columns(echoes[near])[:, None] - self._states[tracks, :, :2]
        squares = (innovation * (inverse @ innovation[..., None])[..., 0]).sum(axis=2)
        fits = np.log(self._weights[tracks] / (math.tau * np.sqrt(determinant) * _STRAY_ECHOES)) - squares / 2
        return list(map(Pairing, np.logaddexp.reduce(fits, axis=1).tolist(), tracks.tolist(), near.tolist()))

    def update(self, tracks: IndexArray, echoes: ComplexArray, here: complex) -> None:
        states, covariances, shapes = self._states[tracks], self._covariances[tracks], self._glint_shapes()[tracks]
        expected = states[:, _HARD, 0] + 1j * states[:, _HARD, 1]
        noise = _echo_noise(expected - here) + self._glints[tracks, None, None] * shapes
        inverse, determinant = _inverse(covariances[..., :2, :2] + noise[:, None])
        innovation = _as_columns(echoes)[:, None] - states[..., :2]
        scaled = (inverse @ innovation[..., None])[..., 0]
        self._states[tracks] = states + (covariances[..., :2] @ scaled[..., None])[..., 0]
        covariances -= covariances[..., :2] @ inverse @ covariances[..., :2, :]
        self._covariances[tracks] = (covariances + covariances.swapaxes(2, 3)) / 2

        squares = (innovation * scaled).sum(axis=2)
        fits = np.exp((squares.min(axis=1, keepdims=True) - squares) / 2) / np.sqrt(determinant)
        weights = self._weights[tracks] * fits
        self._weights[tracks] = weights / weights.sum(axis=1, keepdims=True)

        # The glint grows if the echoes scatter more than was expected, along the way in which it would scatter them.
        scatter = (scaled[:, _GENTLE, None] @ shapes @ scaled[:, _GENTLE, :, None])[:, 0, 0]
        excess = scatter / (inverse[:, _GENTLE] * shapes).sum(axis=(1, 2)) - 1
        glints = self._glints[tracks]
        self._glints[tracks] = np.clip(glints + _GLINT_LEARNING * excess * (glints + RANGE_ERROR**2), *_GLINT_RANGE)

    def _glint_shapes(self) -> RealArray:
        """Return how each echo may wander: along its ship, which lies along her course as far as that is known."""
        velocity, spread = self._states[:, _GENTLE, 2:], self._covariances[:, _GENTLE, 2:, 2:]
        along = velocity[:, :, None] * velocity[:, None]
        doubt = spread[:, 0, 0] + spread[:, 1, 1] + _DRIFT**2 + _GLINT_ACROSS * (velocity**2).sum(axis=1)
        shapes: RealArray = (along + doubt[:, None, None] * np.eye(2)) / (doubt + (velocity**2).sum(axis=1))[
            :, None, None
        ]
        return shapes


def _as_columns(places: ComplexArray) -> RealArray:
    return np.column_stack([places.real, places.imag])


def _echo_noise(offsets: ComplexArray) -> RealArray:
    """Return the covariance of each echo's place, which at a distance is long across the beam."""
    outward = _as_columns(np.exp(1j * np.angle(offsets)))
    across = (np.abs(offsets) * BEARING_ERROR) ** 2
    along_beam = (RANGE_ERROR**2 - across)[:, None, None] * outward[:, :, None] * outward[:, None]
    noise: RealArray = along_beam + across[:, None, None] * np.eye(2)
    return noise


def _inverse(matrices: RealArray) -> tuple[RealArray, RealArray]:
    """Return the inverses and the determinants of symmetric 2 by 2 matrices."""
    determinant = matrices[..., 0, 0] * matrices[..., 1, 1] - matrices[..., 0, 1] ** 2
    return matrices[..., ::-1, ::-1] * [[1, -1], [-1, 1]] / determinant[..., None, None], determinant
