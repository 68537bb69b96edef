"""How finely the outlook is painted: in full, unless the machine cannot do that sixty times a second."""

PERIODS = (0, 2, 1)  # from finest to coarsest: a pixel is put in after every so many that are painted, or none is
_PICTURES = 20  # over which the time is averaged
_TOO_SLOW, _TIME_TO_SPARE = 0.0105, 0.008  # seconds a picture
_PATIENCE = 15  # such averages with time to spare, before it goes finer again


def share_of(period: int) -> float:
    """Of the pixels across, and of those down, that are painted."""
    return period / (period + 1) if period else 1.0


class Sharpness:
    def __init__(self) -> None:
        self._level, self._times, self._spare = 0, list[float](), 0

    @property
    def period(self) -> int:
        return PERIODS[self._level]

    def note(self, seconds: float) -> None:
        """Of a picture that was painted at the present sharpness."""
        self._times.append(seconds)
        if len(self._times) < _PICTURES:
            return
        mean, self._times = sum(self._times) / _PICTURES, []
        finer = max(self._level - 1, 0)
        has_time = mean * (share_of(PERIODS[finer]) / share_of(self.period)) ** 1.5 < _TIME_TO_SPARE
        self._spare = self._spare + 1 if has_time else 0
        if mean > _TOO_SLOW:
            self._level = min(self._level + 1, len(PERIODS) - 1)
        elif self._spare >= _PATIENCE:
            self._level, self._spare = finer, 0
