"""What the navigator is doing on the chart."""

from dataclasses import dataclass, field
from pathlib import Path

from controls.command_line import CommandLine
from render.situation.route_sketch import Sketch
from sim.geo.route import Route


@dataclass
class ChartChoices:
    pick: tuple[float, float] | None = None  # the place that is reported on
    lists_dangers: bool = False
    sketch: Sketch | None = None  # while the route is being edited
    brought: Route | None = None  # from the command line, until the server has it
    asking: str = ""  # for the name of a file to "open" or "save", or whether to "replace" one
    file_name: CommandLine = field(default_factory=CommandLine)
    file: Path | None = None  # that was last named
    news: str = ""  # of what came of it
