"""This module lists every action that a key can have, with its usual keys by their places on a US keyboard."""

from enum import StrEnum
from typing import Self

from sim.ship.tackle import LINES

_SIGNALS = "Sound signals"  # of rules 34 and 35 of the collision regulations
_SHIP_HEADINGS = ("Helm", "Engines", "Drives", "Thrusters", "Lines", "Anchors", "Tugs", _SIGNALS)


class Action(StrEnum):
    """An action's value is its name in a bindings file. The heading and the meaning are for the help card."""

    heading: str
    meaning: str
    keys: list[str]
    repeat_s: float  # between repeats while its key is held, or 0 for none

    def __new__(cls, name: str, heading: str, meaning: str, keys: str, repeat_s: float = 0) -> Self:
        action = str.__new__(cls, name)
        action._value_, action.heading, action.meaning = name, heading, meaning
        action.keys, action.repeat_s = keys.split(), repeat_s
        return action

    HELM_PORT = "helm_port", "Helm", "5° more to port", "left", 0.14
    HELM_STARBOARD = "helm_starboard", "Helm", "5° more to starboard", "right", 0.14
    TRIM_PORT = "trim_port", "Helm", "1° to port, of helm or course", "shift+left", 0.1
    TRIM_STARBOARD = "trim_starboard", "Helm", "1° to starboard", "shift+right", 0.1
    MIDSHIPS = "midships", "Helm", "Midships", "space"
    STEADY = "steady", "Helm", "Steady as she goes", "a"
    AHEAD = "ahead", "Engines", "Telegraph one mark ahead", "up", 0.35
    ASTERN = "astern", "Engines", "Telegraph one mark astern", "down", 0.35
    STOP_ENGINE = "stop_engine", "Engines", "Stop engine", "s"
    PORT_AHEAD = "port_ahead", "Engines", "Port engine ahead", "r", 0.35
    PORT_ASTERN = "port_astern", "Engines", "Port engine astern", "f", 0.35
    STARBOARD_AHEAD = "starboard_ahead", "Engines", "Starboard engine ahead", "t", 0.35
    STARBOARD_ASTERN = "starboard_astern", "Engines", "Starboard engine astern", "g", 0.35
    PORT_DRIVE_LEFT = "port_drive_left", "Drives", "Port drive 15° anticlockwise", "7", 0.2
    PORT_DRIVE_RIGHT = "port_drive_right", "Drives", "Port drive 15° clockwise", "8", 0.2
    PORT_DRIVE_CENTRE = "port_drive_centre", "Drives", "Port drive to push ahead", ";"
    STARBOARD_DRIVE_LEFT = "starboard_drive_left", "Drives", "Starboard drive 15° anticlockwise", "9", 0.2
    STARBOARD_DRIVE_RIGHT = "starboard_drive_right", "Drives", "Starboard drive 15° clockwise", "0", 0.2
    STARBOARD_DRIVE_CENTRE = "starboard_drive_centre", "Drives", "Starboard drive to push ahead", "'"
    DRIVES_TOGETHER = "drives_together", "Drives", "Together, or each alone", "\\"
    BOW_PORT = "bow_port", "Thrusters", "Bow more to port", "q", 0.25
    BOW_STOP = "bow_stop", "Thrusters", "Bow thrust stop", "w"
    BOW_STARBOARD = "bow_starboard", "Thrusters", "Bow more to starboard", "e", 0.25
    STERN_PORT = "stern_port", "Thrusters", "Stern more to port", "z", 0.25
    STERN_STOP = "stern_stop", "Thrusters", "Stern thrust stop", "x"
    STERN_STARBOARD = "stern_starboard", "Thrusters", "Stern more to starboard", "c", 0.25
    LINES_OUT = "lines_out", "Lines", "Make fast all lines", "l"
    LINES_IN = "lines_in", "Lines", "Let go all lines", "shift+l"
    LINES_HEAVE = "lines_heave", "Lines", "Heave on all, or hold on", "o"
    LINES_SLACK = "lines_slack", "Lines", "Slack away all", "shift+o"
    LINE_1 = "line_1", "Lines", f"{LINES[0].capitalize()}: out, in", "1"
    LINE_2 = "line_2", "Lines", f"{LINES[1].capitalize()}: out, in", "2"
    LINE_3 = "line_3", "Lines", f"{LINES[2].capitalize()}: out, in", "3"
    LINE_4 = "line_4", "Lines", f"{LINES[3].capitalize()}: out, in", "4"
    LINE_5 = "line_5", "Lines", f"{LINES[4].capitalize()}: out, in", "5"
    LINE_6 = "line_6", "Lines", f"{LINES[5].capitalize()}: out, in", "6"
    WINCH_1 = "winch_1", "Lines", f"{LINES[0].capitalize()}: winch", "shift+1"
    WINCH_2 = "winch_2", "Lines", f"{LINES[1].capitalize()}: winch", "shift+2"
    WINCH_3 = "winch_3", "Lines", f"{LINES[2].capitalize()}: winch", "shift+3"
    WINCH_4 = "winch_4", "Lines", f"{LINES[3].capitalize()}: winch", "shift+4"
    WINCH_5 = "winch_5", "Lines", f"{LINES[4].capitalize()}: winch", "shift+5"
    WINCH_6 = "winch_6", "Lines", f"{LINES[5].capitalize()}: winch", "shift+6"
    PORT_ANCHOR = "port_anchor", "Anchors", "Port: let go, or veer", "f5"
    PORT_WINDLASS = "port_windlass", "Anchors", "Port: heave in, or hold", "shift+f5"
    STARBOARD_ANCHOR = "starboard_anchor", "Anchors", "Starboard: let go, or veer", "f6"
    STARBOARD_WINDLASS = "starboard_windlass", "Anchors", "Starboard: heave in, or hold", "shift+f6"
    FORWARD_TUG_PORT = "forward_tug_port", "Tugs", "Forward tug more to port", "y", 0.35
    FORWARD_TUG_STOP = "forward_tug_stop", "Tugs", "Forward tug stop", "u"
    FORWARD_TUG_STARBOARD = "forward_tug_starboard", "Tugs", "Forward tug more to starboard", "i", 0.35
    FORWARD_TUG_LINE = "forward_tug_line", "Tugs", "Forward tug fast, or let go", "shift+u"
    AFT_TUG_PORT = "aft_tug_port", "Tugs", "Aft tug more to port", "h", 0.35
    AFT_TUG_STOP = "aft_tug_stop", "Tugs", "Aft tug stop", "j"
    AFT_TUG_STARBOARD = "aft_tug_starboard", "Tugs", "Aft tug more to starboard", "k", 0.35
    AFT_TUG_LINE = "aft_tug_line", "Tugs", "Aft tug fast, or let go", "shift+j"
    AUTOMATIC_MASTER = "automatic_master", "Tugs", "Give her to the automatic master", "ctrl+a"
    WHISTLE = "whistle", _SIGNALS, "•  Altering to starboard", "d ctrl+1"
    SIGNAL_PORT = "signal_port", _SIGNALS, "• •  Altering to port", "ctrl+2"
    SIGNAL_ASTERN = "signal_astern", _SIGNALS, "• • •  Going astern", "ctrl+3"
    SIGNAL_PILOT_VESSEL = "signal_pilot_vessel", _SIGNALS, "• • • •  Pilot vessel", "ctrl+4"
    SIGNAL_DOUBT = "signal_doubt", _SIGNALS, "• • • • •  In doubt", "ctrl+5"
    SIGNAL_MAKING_WAY = "signal_making_way", _SIGNALS, "—  Making way in fog; a bend", "ctrl+d"
    SIGNAL_STOPPED = "signal_stopped", _SIGNALS, "— —  Stopped in fog", "ctrl+s"
    SIGNAL_HAMPERED = "signal_hampered", _SIGNALS, "— • •  Hampered, or towing", "ctrl+h"
    SIGNAL_TOWED = "signal_towed", _SIGNALS, "— • • •  Being towed", "ctrl+t"
    SIGNAL_OVERTAKE_STARBOARD = "signal_overtake_starboard", _SIGNALS, "— — •  Overtaking to starboard", "ctrl+6"
    SIGNAL_OVERTAKE_PORT = "signal_overtake_port", _SIGNALS, "— — • •  Overtaking to port", "ctrl+7"
    SIGNAL_AGREED = "signal_agreed", _SIGNALS, "— • — •  Agreed", "ctrl+8"
    SIGNAL_AT_ANCHOR = "signal_at_anchor", _SIGNALS, "• — •  Warning, at anchor", "ctrl+9"
    BELL_AT_ANCHOR = "bell_at_anchor", _SIGNALS, "Bell: at anchor", "ctrl+b"
    BELL_AGROUND = "bell_aground", _SIGNALS, "Bell: aground", "ctrl+g"
    TYPE = "type", "Exercise", "Type an order", "return enter"
    ASK_PILOT = "ask_pilot", "Exercise", "Ask the pilot for his next order", "ctrl+p"
    PAUSE = "pause", "Exercise", "Pause, or go on", "p pause"
    SLOWER = "slower", "Exercise", "Slower time", "["
    FASTER = "faster", "Exercise", "Faster time", "]"
    REWIND = "rewind", "Exercise", "Go back 30 s, and try again", "backspace"
    REPLAY = "replay", "Exercise", "Replay this run", "f10"
    TAKE_OVER = "take_over", "Exercise", "Take over a replay or demo", "f11"
    RETRY = "retry", "Exercise", "Start again", "ctrl+r"
    MENU = "menu", "Exercise", "Back to the menu", "ctrl+m"
    HELP = "help", "Exercise", "These keys", "f1"
    BRIEFING = "briefing", "Exercise", "Briefing and pilot card", "f2"
    LEVERS = "levers", "Exercise", "Set up wheels and levers", "f12"
    CLOSE = "close", "Exercise", "Close a card", "escape"
    QUIT = "quit", "Exercise", "Quit", "ctrl+q"
    LOOK_LEFT = "look_left", "Outlook", "Look left", ",", 0.06
    LOOK_RIGHT = "look_right", "Outlook", "Look right", ".", 0.06
    LOOK_AHEAD = "look_ahead", "Outlook", "Look ahead", "/"
    LOOK_UP = "look_up", "Outlook", "Look up", "shift+up", 0.06
    LOOK_DOWN = "look_down", "Outlook", "Look down", "shift+down", 0.06
    STAND = "stand", "Outlook", "Bridge, wings, outside", "v"
    BINOCULARS = "binoculars", "Outlook", "Binoculars", "b"
    DECK = "deck", "Outlook", "Deck panel", "f7"
    PALETTE = "palette", "Outlook", "Day or night palette", "f3"
    MUTE = "mute", "Outlook", "Sound off or on", "f8"
    RADAR = "radar", "Chart and radar", "Radar, or chart", "tab"
    ZOOM_IN = "zoom_in", "Chart and radar", "Zoom in", "+ = [+] page_up", 0.2
    ZOOM_OUT = "zoom_out", "Chart and radar", "Zoom out", "- [-] page_down", 0.2
    HEAD_UP = "head_up", "Chart and radar", "North, head or course up", "n"
    PREDICTOR = "predictor", "Chart and radar", "Path predictor", "m"
    FORCES = "forces", "Chart and radar", "Forces and pivot point", "f4"
    PAN_LEFT = "pan_left", "Chart and radar", "Pan, or bearing line", "ctrl+left", 0.05
    PAN_RIGHT = "pan_right", "Chart and radar", "Pan, or bearing line", "ctrl+right", 0.05
    PAN_UP = "pan_up", "Chart and radar", "Pan, or range marker", "ctrl+up", 0.05
    PAN_DOWN = "pan_down", "Chart and radar", "Pan, or range marker", "ctrl+down", 0.05
    CENTRE = "centre", "Chart and radar", "Centre on the ship, or off", "home"
    RADAR_LARGE = "radar_large", "Radar", "Large, with its controls", "shift+tab"
    RADAR_ACKNOWLEDGE = "radar_acknowledge", "Radar", "Acknowledge its alarms", "ctrl+x"
    RADAR_NEXT_TARGET = "radar_next_target", "Radar", "Next target", "ctrl+n"
    RADAR_ACQUIRE = "radar_acquire", "Radar", "Acquire at the range marker", "insert"
    RADAR_CANCEL = "radar_cancel", "Radar", "Cancel the target", "delete"
    RADAR_VECTORS = "radar_vectors", "Radar", "True or relative vectors", "ctrl+v"
    RADAR_VECTOR_LENGTH = "radar_vector_length", "Radar", "Length of vectors", "ctrl+l"
    RADAR_TRAILS = "radar_trails", "Radar", "True or relative trails", "ctrl+k"
    RADAR_TOOL = "radar_tool", "Radar", "Next tool: EBL, index, guard, trial", "ctrl+e"
    RADAR_SHOW_TOOL = "radar_show_tool", "Radar", "That tool on or off", "ctrl+o"


GROUPS: dict[str, dict[str, str]] = {
    heading: {action: action.meaning for action in Action if action.heading == heading}
    for heading in dict.fromkeys(action.heading for action in Action)
}
USUAL_KEYS = {action.value: action.keys for action in Action}
SHIP_ACTIONS = [*(action for action in Action if action.heading in _SHIP_HEADINGS), Action.ASK_PILOT]
"""`Levers` turns these into orders."""
