"""Where each track is and how it moves, estimated for all of them at once.

This is the interacting multiple model filter of Blom and Bar-Shalom (1988). Each track has a Kalman filter for each way
that a ship may be handled, and they are weighed by how well they foretell its echoes. So a steady target is smoothed
over minutes, and one that turns is still followed.
"""

import numpy as np

from sim.link.tracking.scan import BEARING_ERROR, RANGE_ERROR, Flags, Indices, Places, Reals

# Standing on, altering gently, and turning hard.
_ACCELERATION_NOISE = np.array([1e-5, 0.03, 1.5])  # m²/s³
_AT_FIRST = np.array([0.97, 0.02, 0.01])
_CHANGES = np.array([[0.997, 0.002, 0.001], [0.03, 0.96, 0.01], [0.02, 0.06, 0.92]])  # in a scan: [from, to]
_UNKNOWN_SPEED = 13.0  # m/s, as a standard deviation each way
_GLINT_AT_FIRST, _LEAST_GLINT, _MOST_GLINT = 25.0**2, 8.0**2, 70.0**2  # m²
_GLINT_LEARNING = 0.08


class Filters:
    """Arrays run by track, then by model, then by north, east and their rates."""

    def __init__(self) -> None:
        self._states, self._covariances = np.zeros((0, 3, 4)), np.zeros((0, 3, 4, 4))
        self._weights = np.zeros((0, 3))
        self._glints = np.zeros(0)  # how far each echo wanders over its ship, which is learnt from the echoes

    def add(self, places: Places, here: complex, doubt: float = 0.0) -> None:
        """`doubt` is in metres, for a place that was pointed at and not measured."""
        states, covariances = np.zeros((len(places), 3, 4)), np.zeros((len(places), 3, 4, 4))
        glints = np.full(len(places), _GLINT_AT_FIRST)
        states[..., :2] = _pairs(places)[:, None]
        covariances[..., :2, :2] = _echo_noise(places - here, glints + doubt**2)[:, None]
        covariances[..., 2:, 2:] = _UNKNOWN_SPEED**2 * np.eye(2)
        self._states = np.concatenate([self._states, states])
        self._covariances = np.concatenate([self._covariances, covariances])
        self._weights = np.concatenate([self._weights, np.tile(_AT_FIRST, (len(places), 1))])
        self._glints = np.concatenate([self._glints, glints])

    def keep(self, kept: Flags) -> None:
        self._states, self._covariances = self._states[kept], self._covariances[kept]
        self._weights, self._glints = self._weights[kept], self._glints[kept]

    def estimates(self) -> tuple[Places, Places, Reals]:
        """Places, velocities, and the standard deviation of each velocity in its worst direction."""
        state = (self._weights[:, None] @ self._states)[:, 0]
        spread = (self._weights[..., None, None] * self._covariances[..., 2:, 2:]).sum(axis=1)
        north, east, both = spread[:, 0, 0], spread[:, 1, 1], spread[:, 0, 1]
        doubt = np.sqrt((north + east) / 2 + np.hypot((north - east) / 2, both))
        return state[:, 0] + 1j * state[:, 1], state[:, 2] + 1j * state[:, 3], doubt

    def predict(self, seconds: float) -> None:
        count, weights = len(self._weights), self._weights @ _CHANGES
        shares = _CHANGES.T * self._weights[:, None] / weights[..., None]  # [track, to, from]
        states = shares @ self._states
        apart = self._states[:, None] - states[:, :, None]
        covariances = (shares @ self._covariances.reshape(count, 3, 16)).reshape(count, 3, 4, 4)
        covariances += (apart * shares[..., None]).swapaxes(2, 3) @ apart

        step = np.eye(4) + seconds * np.eye(4, k=2)
        noise = np.zeros((4, 4))
        noise[::2, ::2] = noise[1::2, 1::2] = [[seconds**3 / 3, seconds**2 / 2], [seconds**2 / 2, seconds]]
        self._states, self._weights = states @ step.T, weights
        self._covariances = step @ covariances @ step.T + _ACCELERATION_NOISE[:, None, None] * noise

    def misfits(self, echoes: Places, here: complex) -> tuple[Reals, Reals]:
        """By track and echo: the square of their distance in standard deviations, and the cost of pairing them.

        The cost is twice the negative log of the likelihood. The boldest model is asked, lest a turn be missed.
        """
        places = self._states[:, -1, 0] + 1j * self._states[:, -1, 1]
        inverse, determinant = _inverse(self._covariances[:, -1, :2, :2] + _echo_noise(places - here, self._glints))
        north, east = echoes.real - places.real[:, None], echoes.imag - places.imag[:, None]
        squares = north * (inverse[:, 0, :1] * north + 2 * inverse[:, 0, 1:] * east) + inverse[:, 1, 1:] * east**2
        return squares, squares + np.log(determinant)[:, None]

    def update(self, tracks: Indices, echoes: Places, here: complex) -> None:
        states, covariances, glints = self._states[tracks], self._covariances[tracks], self._glints[tracks]
        expected = states[:, -1, 0] + 1j * states[:, -1, 1]
        inverse, determinant = _inverse(covariances[..., :2, :2] + _echo_noise(expected - here, glints)[:, None])
        surprise = _pairs(echoes)[:, None] - states[..., :2]
        scaled = (inverse @ surprise[..., None])[..., 0]
        self._states[tracks] = states + (covariances[..., :2] @ scaled[..., None])[..., 0]
        covariances -= covariances[..., :2] @ inverse @ covariances[..., :2, :]
        self._covariances[tracks] = (covariances + covariances.swapaxes(2, 3)) / 2

        squares = (surprise * scaled).sum(axis=2)
        fits = np.exp((squares.min(axis=1, keepdims=True) - squares) / 2) / np.sqrt(determinant)
        weights = self._weights[tracks] * fits
        self._weights[tracks] = weights / weights.sum(axis=1, keepdims=True)

        excess = (scaled[:, -1] ** 2).sum(axis=1) / (inverse[:, -1, 0, 0] + inverse[:, -1, 1, 1]) - 1
        self._glints[tracks] = np.clip(
            glints + _GLINT_LEARNING * excess * (glints + RANGE_ERROR**2), _LEAST_GLINT, _MOST_GLINT
        )


def _pairs(places: Places) -> Reals:
    return np.column_stack([places.real, places.imag])


def _echo_noise(offsets: Places, glints: Reals) -> Reals:
    """The covariance of an echo's place, which is long across the beam at a distance."""
    outward = _pairs(np.exp(1j * np.angle(offsets)))
    across = (np.abs(offsets) * BEARING_ERROR) ** 2
    along_beam = (RANGE_ERROR**2 - across)[:, None, None] * outward[:, :, None] * outward[:, None]
    noise: Reals = along_beam + (across + glints)[:, None, None] * np.eye(2)
    return noise


def _inverse(matrices: Reals) -> tuple[Reals, Reals]:
    """Of symmetric 2 by 2 matrices, with their determinants."""
    determinant = matrices[..., 0, 0] * matrices[..., 1, 1] - matrices[..., 0, 1] ** 2
    return matrices[..., ::-1, ::-1] * [[1, -1], [-1, 1]] / determinant[..., None, None], determinant
