"""The `study` command."""

import typer

from sim.commands.study_channel import channel
from sim.commands.study_extrapolate import extrapolate
from sim.commands.study_sail import sail
from sim.commands.study_wind import wind

study = typer.Typer(help="The calculations of four papers: wind, channel, model test and sail.", no_args_is_help=True)
for command in (wind, channel, extrapolate, sail):
    study.command()(command)
