"""The channel study's plot shows wave resistance against speed, in the channel and in open water."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from sim.files.pages.plots import GREY, ORANGE, new_figure
from sim.studies.papers.channel.study import NEAR_CRITICAL, ChannelResistance


def channel_figure(title: str, curve: Sequence[ChannelResistance], marked: ChannelResistance | None = None) -> Figure:
    """Return a figure of both resistances and their ratio, with a dot at `marked`."""
    figure = new_figure(10, 4)
    left, right = figure.subplots(1, 2)
    froudes = [point.froude for point in curve]
    left.plot(froudes, [1000 * point.coefficient for point in curve], label="Channel (Sretenski)")
    left.plot(froudes, [1000 * point.open_water_coefficient for point in curve], label="Open water (Michell)")
    right.plot(froudes, [point.ratio_to_open_water for point in curve])
    right.axhline(1, color=ORANGE)
    if marked:
        left.plot(marked.froude, 1000 * marked.coefficient, "ko")
        right.plot(marked.froude, marked.ratio_to_open_water, "ko")
    critical = curve[0].froude / curve[0].depth_froude
    low, high = critical * (1 - NEAR_CRITICAL), critical * (1 + NEAR_CRITICAL)
    for axes in (left, right):
        if low < froudes[-1] and high > froudes[0]:
            axes.axvspan(low, high, color=GREY, alpha=0.2, linewidth=0, label="Near critical speed")
        axes.set(xlabel="Froude number", xlim=(froudes[0], froudes[-1]))
    left.set(title=title, ylabel="Wave resistance coefficient × 1000")
    right.set(title="Channel over open water")
    if max(point.ratio_to_open_water for point in curve) > 5:  # the peak at critical speed would flatten the rest
        for axes in (left, right):
            axes.set_yscale("log")
            axes.yaxis.set_major_formatter("{x:g}")
    left.legend()
    return figure
