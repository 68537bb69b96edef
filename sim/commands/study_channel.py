"""The command `study channel`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from sim.base.errors import require
from sim.commands.console import AsJson, Plot
from sim.commands.options import figure_option
from sim.commands.study_output import TableFile, present
from sim.files.output import check_writable


def channel(
    hull: Annotated[str, typer.Argument(help="kirsch-1, kirsch-2, apukhtin, a built-in ship, or a ship file.")],
    depth_ratio: Annotated[float | None, figure_option("", help="Depth over draught; deep unless given.")] = None,
    width_ratio: Annotated[float | None, figure_option("", help="Width over beam; no walls unless given.")] = None,
    froude: Annotated[float | None, figure_option("", help="One Froude number; else a range of them.")] = None,
    from_froude: Annotated[float, figure_option("", help="Where the range starts.")] = 0.2,
    to_froude: Annotated[float, figure_option("", help="Where the range ends.")] = 0.7,
    tolerance: Annotated[
        float, figure_option("percent", metavar="PERCENT", help="An effect that may be ignored.")
    ] = 2.0,
    output: TableFile = None,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Wave resistance in a channel or towing tank (Kirsch 1962)."""
    from sim.studies.papers.channel import study
    from sim.studies.papers.channel.hulls import load_hull

    share = require("--tolerance", tolerance, 0.1, 50) / 100
    require("--to-froude", to_froude, require("--from-froude", from_froude, 0.05, 2.9) + 0.01, 3)
    for path in (output, plot):
        check_writable(path, Path(hull))
    own = load_hull(hull)
    depth, width = (study.UNBOUNDED if ratio is None else ratio for ratio in (depth_ratio, width_ratio))

    def sweep(low: float, high: float, steps: int) -> list[study.Point]:
        froudes = (round(low + (high - low) * step / steps, 6) for step in range(steps + 1))
        return [study.wave_resistance(own, each, depth, width) for each in froudes]

    figures: dict[str, Any] = {"hull": own.name, "depth_ratio": depth_ratio, "width_ratio": width_ratio}
    if froude is None:
        points = sweep(from_froude, to_froude, 25)
        figures["negligible_up_to_froude"] = limit = study.negligible_up_to(points, share)
        words = [
            f"Within {tolerance:g} % the channel may be ignored from Froude number {from_froude:g} to {limit:g}."
            if limit
            else f"The channel changes wave resistance by over {tolerance:g} % even at Froude number {from_froude:g}."
        ]
    else:
        points = [point := study.wave_resistance(own, froude, depth, width)]
        deep, wide = study.enough_water(own, froude, share)
        figures |= point._asdict() | {"negligible": point.negligible(share)}
        figures |= {"enough_depth_ratio": deep, "enough_width_ratio": wide}
        words = [
            f"Wave resistance is {point.ratio_to_open_water:.3f} times that in open water. To {tolerance:g} %, the "
            f"channel {'can' if point.negligible(share) else 'cannot'} be ignored, as far as waves go.",
            f"The bottom alone may be ignored from {deep or f'over {study.DEPTHS[-1]}'} draughts, "
            f"and the walls alone from a width of {wide or f'over {study.WIDTHS[-1]}'} beams.",
        ]
    figures["critical_froude"] = points[0].froude / points[0].depth_froude
    warnings = []
    if not all(each.theory_holds for each in points):
        warnings.append("Linear theory fails near critical speed, in less than 2 draughts and in less than 5 beams.")
    if own.length < 8 * own.beam:
        warnings.append("She is under 8 beams long, and no thin ship. Go by the ratio rather than the resistance.")
    if plot:
        from sim.files.pages.plots import save_figure
        from sim.studies.papers.channel.plot import draw

        curve = sweep(min(from_froude, points[0].froude), max(to_froude, points[-1].froude), 100)
        bounds = (f"{name} = {ratio:g}" for name, ratio in (("H/T", depth_ratio), ("K/B", width_ratio)) if ratio)
        save_figure(draw(", ".join([own.name, *bounds]), curve, points[0] if froude else None), plot)
    rows = [each._asdict() for each in points]
    present(as_json, output, figures | {"warnings": warnings}, rows, *words, *(f"Warning: {w}" for w in warnings))
