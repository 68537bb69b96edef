"""What the instructor has picked at his desk, and what his next click on the chart will do."""

from dataclasses import dataclass


@dataclass
class Choices:
    vessel: int | None = None  # whom failures befall; None is the one that the desk is aboard
    traffic: int = 0  # the one that is steered, by her place in the list
    page: int = 0  # of the table of ships
    adding: str = ""  # the type of ship that the next two clicks place and point
    place: tuple[float, float] | None = None  # the first of those clicks
    pointing: bool = False  # the next click gives the chosen traffic her course

    def obey(self, command: str) -> None:
        match command.split(" ", 1):
            case ["vessel" | "traffic" | "page" as what, number] if number.isdecimal():
                setattr(self, what, int(number))
            case ["add", kind]:
                self.adding, self.place, self.pointing = "" if kind == self.adding else kind, None, False
            case ["place", where]:
                north, east = map(float, where.split())
                self.place = (north, east)
            case ["point"]:
                self.adding, self.place, self.pointing = "", None, not self.pointing

    def put_down(self) -> None:
        """Clicks on the chart are ordinary again."""
        self.adding, self.place, self.pointing = "", None, False
