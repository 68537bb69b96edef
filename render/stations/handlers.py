"""This module has the table that says what each kind of command does at a station.

The table is built for each command, since some keys change their meaning on the radar and in a replay.
"""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from msgspec.structs import astuple

from controls import commands
from controls.actions import SHIP_ACTIONS, Action
from controls.commands import ButtonAction, Command, CommandWithFields
from render.chart.display import ChartDisplay
from render.situation.viewing import RouteSketch, Viewing
from render.stations.chart_table import ChartTable
from render.stations.screen import StationScreen
from sim.link import messages
from sim.readings.published import State, Status

if TYPE_CHECKING:
    from render.stations.station import Station

Handlers = dict[Action | ButtonAction | type, Callable[..., object]]

RATES = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 15.0, 30.0, 60.0)
REWIND_S, SKIP_S = 30, 10
_PAN_STEP = 16
_PANS = {Action.PAN_UP: (0, -1), Action.PAN_DOWN: (0, 1), Action.PAN_LEFT: (-1, 0), Action.PAN_RIGHT: (1, 0)}


def run_command(handlers: Handlers, command: Command) -> None:
    """Call a command's handler. A command that has none raises KeyError."""
    if isinstance(command, Action | ButtonAction):
        handlers[command]()
    elif isinstance(command, CommandWithFields):
        handlers[type(command)](*astuple(command))
    else:
        handlers[type(command)](command)


def station_handlers(station: "Station", screen: StationScreen, state: State) -> Handlers:
    """Return the whole table. Where two rows have one key, the later one counts."""
    targets = station.targets
    return {
        **{action: partial(station.work_levers, action, screen, state) for action in SHIP_ACTIONS},
        commands.OrderText: station.give_order,
        commands.MoveDrive: station.move_drive,
        Action.CLOSE: partial(station.close_card, screen, state),
        Action.LEVERS: station.open_axis_page,
        Action.DECK: partial(setattr, station.viewing, "deck", not screen.deck_shown),
        ButtonAction.DEBRIEF: station.open_debrief,
        Action.RADAR_ACKNOWLEDGE: screen.radar.alarms.acknowledge,
        Action.RADAR_NEXT_TARGET: partial(targets.select_next, screen.radar),
        Action.RADAR_ACQUIRE: targets.acquire_at_marker,
        Action.RADAR_CANCEL: targets.cancel_selected,
        messages.Acquire: targets.request,
        messages.CancelTarget: targets.request,
        messages.AutoAcquire: targets.request,
        **chart_handlers(station.chart_table, screen.chart, station.viewing),
        **view_handlers(station.viewing),
        **clock_handlers(station.request, state),
    }


def chart_handlers(table: ChartTable, chart: ChartDisplay, viewing: Viewing) -> Handlers:
    """Return the rows that move the chart and edit the route."""
    return {
        **{key: partial(chart.pan, viewing, _PAN_STEP * x, _PAN_STEP * y) for key, (x, y) in _PANS.items()},
        commands.CentreChart: partial(table.centre_on, chart),
        ButtonAction.CLOSE_PICK: partial(setattr, viewing.chart, "pick", None),
        ButtonAction.LIST_DANGERS: table.toggle_dangers,
        ButtonAction.EDIT_ROUTE: partial(table.toggle_editing, chart),
        commands.StepWaypoint: partial(table.edit_sketch, RouteSketch.step),
        ButtonAction.DELETE_WAYPOINT: partial(table.edit_sketch, RouteSketch.delete),
        ButtonAction.UNDO_ROUTE: partial(table.edit_sketch, RouteSketch.undo),
        ButtonAction.CLEAR_ROUTE: partial(table.edit_sketch, RouteSketch.replace_with, None),
        ButtonAction.OPEN_ROUTE: partial(table.ask_for_file, "open"),
        ButtonAction.SAVE_ROUTE: partial(table.ask_for_file, "save"),
        ButtonAction.REPLACE_ROUTE_FILE: table.replace_file,
        ButtonAction.DISMISS_PROMPT: table.dismiss_prompt,
        ButtonAction.CANCEL_ROUTE: table.cancel_editing,
        ButtonAction.USE_ROUTE: partial(table.use_route, chart),
    }


def view_handlers(viewing: Viewing) -> Handlers:
    """Return the rows that change only what this station shows."""
    radar = viewing.scope
    handlers: Handlers = {
        Action.HELP: partial(viewing.toggle_card, "help"),
        Action.BRIEFING: partial(viewing.toggle_card, "briefing"),
        Action.TYPE: viewing.command_line.open,
        commands.StartTyping: viewing.command_line.open,
        Action.PALETTE: partial(viewing.toggle, "palette_swapped"),
        Action.MUTE: partial(viewing.toggle, "muted"),
        Action.DRIVES_TOGETHER: partial(viewing.toggle, "drives_together"),
        commands.SelectRudder: partial(setattr, viewing, "rudder_side"),
        # The outlook
        Action.LOOK_LEFT: partial(viewing.step_gaze, -1, 0),
        Action.LOOK_RIGHT: partial(viewing.step_gaze, 1, 0),
        Action.LOOK_UP: partial(viewing.step_gaze, 0, -1),
        Action.LOOK_DOWN: partial(viewing.step_gaze, 0, 1),
        Action.LOOK_AHEAD: partial(viewing.select_stand, viewing.gaze.stand),
        Action.STAND: viewing.next_stand,
        commands.SelectStand: viewing.select_stand,
        Action.BINOCULARS: viewing.toggle_binoculars,
        # The chart
        Action.ZOOM_IN: partial(viewing.step_zoom, 1),
        Action.ZOOM_OUT: partial(viewing.step_zoom, -1),
        Action.HEAD_UP: partial(viewing.toggle, "head_up"),
        Action.CENTRE: partial(setattr, viewing, "chart_centre", None),
        Action.PREDICTOR: partial(viewing.toggle, "predictor"),
        Action.FORCES: partial(viewing.toggle, "forces"),
        # The instructor's desk
        ButtonAction.DROP_MARKER: partial(viewing.toggle, "marking"),
        commands.SelectAtDesk: viewing.select_at_desk,
        commands.SelectTrafficType: viewing.select_traffic_type,
        commands.PlaceTraffic: viewing.place_traffic,
        ButtonAction.POINT_TRAFFIC: viewing.toggle_pointing,
        # The radar
        Action.RADAR: viewing.toggle_radar,
        Action.RADAR_LARGE: viewing.toggle_large_radar,
        Action.RADAR_VECTORS: partial(radar.set_switch, "true_vectors"),
        Action.RADAR_TRAILS: partial(radar.set_switch, "true_trails"),
        Action.RADAR_VECTOR_LENGTH: radar.next_vector_length,
        Action.RADAR_TOOL: radar.next_tool,
        Action.RADAR_SHOW_TOOL: radar.toggle_tool,
        commands.SetRadarSwitch: radar.set_switch,
        commands.OrientRadar: radar.orient,
        commands.SelectRadarTool: radar.select_tool,
        commands.SelectTarget: partial(setattr, radar, "selected"),
        commands.TurnDial: radar.turn_dial,
    }
    if viewing.on_radar:  # it takes the keys that it shares with the chart
        handlers |= {key: partial(radar.nudge, right, -down) for key, (right, down) in _PANS.items()}
        handlers[Action.ZOOM_IN] = partial(radar.step_range, -1)
        handlers[Action.ZOOM_OUT] = partial(radar.step_range, 1)
        handlers[Action.HEAD_UP] = radar.next_orientation
        handlers[Action.CENTRE] = radar.toggle_off_centre
    return handlers


def clock_handlers(send: Callable[[messages.Request], None], state: State) -> Handlers:
    """Return the rows that ask the server to change the clock or to start again."""
    status = state.status or Status()
    faster = next((rate for rate in RATES if rate > status.rate), RATES[-1])
    slower = next((rate for rate in RATES[::-1] if rate < status.rate), RATES[0])

    def skip(seconds: float) -> None:
        send(messages.Seek(t_s=max(state.t_s + seconds, 0)))

    def rewind(seconds: float) -> None:
        send(messages.TakeOver(t_s=max(state.t_s - seconds, 0)))

    handlers: Handlers = {
        Action.PAUSE: partial(send, messages.Pause(paused=not status.paused)),
        Action.FASTER: partial(send, messages.SetRate(rate=faster)),
        Action.SLOWER: partial(send, messages.SetRate(rate=slower)),
        Action.REPLAY: partial(send, messages.Seek(t_s=0)),
        messages.Seek: send,
        commands.Skip: skip,
        commands.Rewind: rewind,
        Action.REWIND: partial(rewind, REWIND_S),
        Action.TAKE_OVER: partial(send, messages.TakeOver()),
        Action.RETRY: partial(send, messages.Restart(demo=False)),
        ButtonAction.SHOW_ME: partial(send, messages.Restart(demo=True)),
    }
    if status.mode == "replay":
        handlers[Action.HELM_PORT] = partial(skip, -SKIP_S)
        handlers[Action.HELM_STARBOARD] = partial(skip, SKIP_S)
        handlers[Action.MIDSHIPS] = handlers[Action.PAUSE]
        handlers[Action.REWIND] = partial(skip, -REWIND_S)
    return handlers
