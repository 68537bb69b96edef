"""This module writes positions, distances, courses and helm orders as mariners do."""

from sim.base.units import MILE

_IN_METRES_UP_TO = 1000.0


def _angle(degrees: float, width: int, hemispheres: str, decimals: int) -> str:
    parts = 10**decimals
    count = round(abs(degrees) * 60 * parts)  # rounded first, so that 59.9996′ carries into the degree
    whole, minutes = divmod(count, 60 * parts)
    figures = f"{minutes / parts:0{decimals + 3 if decimals else 2}.{decimals}f}"
    return f"{whole:0{width}}°{figures}′{hemispheres[1 if degrees < 0 and count else 0]}"


def latitude(degrees: float, decimals: int = 3) -> str:
    """Return a latitude such as 54°21.500′N."""
    return _angle(degrees, 2, "NS", decimals)


def longitude(degrees: float, decimals: int = 3) -> str:
    """Return a longitude such as 010°09.100′E."""
    return _angle((degrees + 180) % 360 - 180, 3, "EW", decimals)


def position(lat: float, lon: float) -> str:
    """Return a latitude and a longitude, with a space between them."""
    return f"{latitude(lat)} {longitude(lon)}"


def distance(metres: float) -> str:
    """Return a distance in metres if it is short, and otherwise in nautical miles."""
    if metres < _IN_METRES_UP_TO:
        return f"{metres:.0f} m"
    return f"{metres / MILE:,.{2 if metres < 100 * MILE else 0}f} NM"


def course(degrees: float) -> str:
    """Return a course in three figures, such as 085°."""
    return f"{round(degrees) % 360:03}°"


def helm(degrees: float) -> str:
    """Return a rudder angle as a helm order, such as Starboard 20."""
    return f"{'Starboard' if degrees > 0 else 'Port'} {max(abs(degrees), 1):.0f}"
