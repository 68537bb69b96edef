"""Port is red and starboard green, and a letter or an arrow always says the same."""

from render.drawing.theme import Colour, Palette


def side_colour(palette: Palette, value: float, dead_band: float = 0.0) -> Colour:
    return palette.text if abs(value) <= dead_band else palette.starboard if value > 0 else palette.port


def sided(value: float, decimals: int = 0, unit: str = "") -> str:
    """Such as "P 12°" or "S 3.5"."""
    figure = f"{abs(value):.{decimals}f}"
    return f"{figure}{unit}" if not float(figure) else f"{'S' if value > 0 else 'P'} {figure}{unit}"


def bearing(degrees: float, decimals: int = 0) -> str:
    return f"{round(degrees, decimals) % 360:0{3 + decimals + bool(decimals)}.{decimals}f}°"
