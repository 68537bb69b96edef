"""Places, velocities and forces are complex numbers here, for work that goes between two vessels.

On the earth one is north + i east, and aboard it is x + i y. Her `facing` turns the second into the first.
"""

from sim.base.kernel import kernel
from sim.physics.forces.load import Load, Pose


@kernel
def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


@kernel
def cross(a: complex, b: complex) -> float:
    """Return the moment of a force `b` at a place `a`."""
    return a.real * b.imag - a.imag * b.real


@kernel
def size(a: complex) -> float:
    return dot(a, a) ** 0.5


@kernel
def unit(a: complex) -> complex:
    return a * (1 / (size(a) + 1e-12))


@kernel
def at_most(a: complex, most: float) -> complex:
    return a * min(most / (size(a) + 1e-12), 1.0)


@kernel
def facing(pose: Pose) -> complex:
    """Return the unit vector of her heading."""
    return complex(pose.cosine, pose.sine)


@kernel
def place_of(pose: Pose, point: complex) -> complex:
    """Return the place on the earth of a point aboard."""
    return complex(pose.north, pose.east) + point * facing(pose)


@kernel
def seen_from(pose: Pose, place: complex) -> complex:
    """Return a place on the earth as a point on her axes."""
    return (place - complex(pose.north, pose.east)) * facing(pose).conjugate()


@kernel
def velocity_of(pose: Pose, point: complex) -> complex:
    """Return the velocity over the ground of a point aboard."""
    return (complex(pose.u, pose.v) + 1j * pose.r * point) * facing(pose)


@kernel
def load_of(pose: Pose, point: complex, force: complex) -> Load:
    """Return the load of a force on the earth's axes that acts at a point aboard."""
    own = force * facing(pose).conjugate()
    return Load(own.real, own.imag, cross(point, own))
