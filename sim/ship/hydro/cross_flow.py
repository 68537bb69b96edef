"""The drag of each section in a flow across the ship."""

import numpy as np

from sim.ship.hydro.sections import Array, Sections

# Hoerner (1965): the drag coefficient against half-breadth over draught, to the two digits that his graph gives.
_HALF_BREADTH = (0.18, 0.35, 0.45, 0.49, 0.56, 0.65, 0.83, 0.99, 1.31, 1.64, 1.86, 2.6, 4.0)
_DRAG = (1.97, 1.90, 1.79, 1.25, 1.08, 1.00, 0.88, 0.83, 0.76, 0.69, 0.66, 0.60, 0.56)


def section_drag(sections: Sections) -> Array:
    """By its mean breadth, so that the deadwood under a broad counter drags like the plate that it is."""
    return np.interp(sections.area / (2 * sections.draught**2), _HALF_BREADTH, _DRAG)
