"""A sea in words, for the bell book, the briefing and the debrief."""

from sim.setting import Waves


def is_calm(waves: Waves | None) -> bool:
    """Whether none is asked for. One that has been ordered away keeps its place, with no height."""
    return waves is None or not (waves.by_wind or waves.height_m > 0)


def waves_in_words(waves: Waves | None) -> str:
    if waves is None or is_calm(waves):
        return "No waves"
    whence = f"from {round(waves.from_deg) % 360:03}°"
    if waves.by_wind:
        return f"Wind sea {whence}"
    return f"Waves {waves.height_m:.3g} metres, {round(waves.period_s, 1):g} seconds, {whence}"
