"""Which vessels have somebody at a station, so that a tug whose bridge has gone can go back to her master."""

ABSENCE = 5.0  # seconds of wall time without a request that names her; a station sends one every second
_NOBODY = b""  # stands in for a station that may be about to call


class Attendance:
    def __init__(self) -> None:
        self._heard: dict[tuple[int, bytes], float] = {}  # by vessel and station

    def note(self, vessel: int, station: bytes, now: float) -> None:
        self._heard.pop((vessel, _NOBODY), None)
        self._heard[vessel, station] = now

    def expect(self, vessel: int, now: float) -> None:
        """Give her bridge time to call, as when a replay in which she was driven is taken over."""
        self._heard[vessel, _NOBODY] = now

    def leave(self, vessel: int, station: bytes) -> None:
        self._heard.pop((vessel, station), None)

    def attended(self, now: float) -> set[int]:
        self._heard = {key: then for key, then in self._heard.items() if now - then < ABSENCE}
        return {vessel for vessel, _ in self._heard}
