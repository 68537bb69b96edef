"""Every kind of command has a handler, and nothing else passes for a command."""

import inspect
from unittest.mock import Mock, create_autospec

import msgspec
import pytest

from controls.actions import SHIP_ACTIONS, Action
from controls.commands import ButtonAction, CommandWithFields, OrderText, Rewind
from controls.levers import Levers
from render.situation.viewing import Viewing
from render.stations.chart_table import ChartTable
from render.stations.feeds import TargetFeed
from render.stations.handlers import clock_handlers, run_command, station_handlers, view_handlers
from render.stations.station import Station
from sim.link import messages
from sim.readings.published import Status
from tests.yard import launch


@pytest.fixture
def state(mariner):
    return launch(mariner).state()


@pytest.fixture
def handlers(state):
    station = create_autospec(Station, instance=True)
    station.viewing, station.chart_table = Viewing(), create_autospec(ChartTable, instance=True)
    station.targets = create_autospec(TargetFeed, instance=True)
    return station_handlers(station, Mock(), state)


def test_every_kind_of_command_has_a_handler_that_takes_its_fields(handlers):
    for action in {*Action, *ButtonAction} - {Action.QUIT, Action.MENU}:  # the station leaves without the table
        run_command(handlers, action)
    for kind in CommandWithFields.__subclasses__():
        inspect.signature(handlers[kind]).bind(*kind.__struct_fields__)
    assert {OrderText, messages.Seek, messages.Acquire, messages.CancelTarget, messages.AutoAcquire} <= handlers.keys()


@pytest.mark.parametrize("text", ["zoom_in", "starboard 20"])
def test_a_plain_string_is_not_a_command(handlers, text):
    with pytest.raises(KeyError):
        run_command(handlers, text)


def test_every_action_for_the_ship_moves_a_lever_or_changes_the_view(mariner, state):
    idle = {action for action in SHIP_ACTIONS if Levers().order_for(action, mariner, state, 0) is None}
    assert idle == {Action.DRIVES_TOGETHER} <= view_handlers(Viewing()).keys()


def test_the_radar_takes_the_zoom_keys_while_it_is_shown():
    viewing = Viewing()
    for action in (Action.ZOOM_IN, Action.RADAR, Action.ZOOM_OUT):
        run_command(view_handlers(viewing), action)
    assert (viewing.zoom, viewing.scope.scale) == (1, Viewing().scope.scale + 1)


def test_in_a_replay_the_keys_move_through_it_but_the_desk_still_takes_over(state):
    sent, replay = [], msgspec.structs.replace(state, t_s=100.0, status=Status(mode="replay"))
    for command in (Action.HELM_STARBOARD, Action.REWIND, Action.MIDSHIPS, Rewind(30)):
        run_command(clock_handlers(sent.append, replay), command)
    assert sent == [
        messages.Seek(t_s=110),
        messages.Seek(t_s=70),
        messages.Pause(paused=True),
        messages.TakeOver(t_s=70),
    ]
