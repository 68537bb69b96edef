"""What the flow round her ends takes from the added masses that strips give."""

import math

from sim.ship.hydro.form import Form

_BLUNTER = 1.3  # a ship loses more than a spheroid; to suit the captive tests of KVLCC2, S-175 and DTMB 5415


def end_losses(form: Form) -> tuple[float, float]:
    """The shares that are left in sway and in yaw: Lamb's coefficients for a spheroid of her length and beam."""
    square = 1 - (form.beam / form.length) ** 2
    eccentricity = math.sqrt(square)
    lengthwise = 2 * (1 - square) / eccentricity**3 * (math.atanh(eccentricity) - eccentricity)
    crosswise = 1 - lengthwise / 2
    gap = crosswise - lengthwise
    yaw = square**2 * gap / ((2 - square) * (2 * square - (2 - square) * gap))
    return (crosswise / (2 - crosswise)) ** _BLUNTER, yaw**_BLUNTER
