"""Everything that a key, a button or a click can do, with its usual keys, by their places on a US keyboard."""

from sim.ship.tackle import LINES

# JOINED The sound signals of rules 34 and 35 of the collision regulations, each with a key of its own.

# Action: (the order, what it means, its key)
SIGNALS = {
    "whistle": ("sound 1 short blast", "•  Altering to starboard", "d ctrl+1"),
    "signal_port": ("sound 2 short blasts", "• •  Altering to port", "ctrl+2"),
    "signal_astern": ("sound 3 short blasts", "• • •  Going astern", "ctrl+3"),
    "signal_pilot_vessel": ("sound 4 short blasts", "• • • •  Pilot vessel", "ctrl+4"),
    "signal_doubt": ("sound 5 short blasts", "• • • • •  In doubt", "ctrl+5"),
    "signal_making_way": ("sound prolonged blast", "—  Making way in fog; a bend", "ctrl+d"),
    "signal_stopped": ("sound 2 prolonged blasts", "— —  Stopped in fog", "ctrl+s"),
    "signal_hampered": ("sound 1 prolonged and 2 short blasts", "— • •  Hampered, or towing", "ctrl+h"),
    "signal_towed": ("sound 1 prolonged and 3 short blasts", "— • • •  Being towed", "ctrl+t"),
    "signal_overtake_starboard": ("sound 2 prolonged and 1 short blast", "— — •  Overtaking to starboard", "ctrl+6"),
    "signal_overtake_port": ("sound 2 prolonged and 2 short blasts", "— — • •  Overtaking to port", "ctrl+7"),
    "signal_agreed": ("sound 1 prolonged, 1 short, 1 prolonged and 1 short blast", "— • — •  Agreed", "ctrl+8"),
    "signal_at_anchor": ("sound 1 short, 1 prolonged and 1 short blast", "• — •  Warning, at anchor", "ctrl+9"),
    "bell_at_anchor": ("sound the anchor bell", "Bell: at anchor", "ctrl+b"),
    "bell_aground": ("sound the aground bell", "Bell: aground", "ctrl+g"),
}


# Heading: action: (what it does, its keys, seconds between repeats while held or 0 for none)
_TABLE: dict[str, dict[str, tuple[str, str, float]]] = {
    "Helm": {
        "helm_port": ("5° more to port", "left", 0.14),
        "helm_starboard": ("5° more to starboard", "right", 0.14),
        "trim_port": ("1° to port, of helm or course", "shift+left", 0.1),
        "trim_starboard": ("1° to starboard", "shift+right", 0.1),
        "midships": ("Midships", "space", 0),
        "steady": ("Steady as she goes", "a", 0),
    },
    "Engines": {
        "ahead": ("Telegraph one mark ahead", "up", 0.35),
        "astern": ("Telegraph one mark astern", "down", 0.35),
        "stop_engine": ("Stop engine", "s", 0),
        "port_ahead": ("Port engine ahead", "r", 0.35),
        "port_astern": ("Port engine astern", "f", 0.35),
        "starboard_ahead": ("Starboard engine ahead", "t", 0.35),
        "starboard_astern": ("Starboard engine astern", "g", 0.35),
    },
    "Drives": {
        "port_drive_left": ("Port drive 15° anticlockwise", "7", 0.2),
        "port_drive_right": ("Port drive 15° clockwise", "8", 0.2),
        "port_drive_centre": ("Port drive to push ahead", ";", 0),
        "starboard_drive_left": ("Starboard drive 15° anticlockwise", "9", 0.2),
        "starboard_drive_right": ("Starboard drive 15° clockwise", "0", 0.2),
        "starboard_drive_centre": ("Starboard drive to push ahead", "'", 0),
        "drives_together": ("Together, or each alone", "\\", 0),
    },
    "Thrusters": {
        "bow_port": ("Bow more to port", "q", 0.25),
        "bow_stop": ("Bow thrust stop", "w", 0),
        "bow_starboard": ("Bow more to starboard", "e", 0.25),
        "stern_port": ("Stern more to port", "z", 0.25),
        "stern_stop": ("Stern thrust stop", "x", 0),
        "stern_starboard": ("Stern more to starboard", "c", 0.25),
    },
    "Lines": {
        "lines_out": ("Make fast all lines", "l", 0),
        "lines_in": ("Let go all lines", "shift+l", 0),
        "lines_heave": ("Heave on all, or hold on", "o", 0),
        "lines_slack": ("Slack away all", "shift+o", 0),
        **{f"line_{n}": (f"{name.capitalize()}: out, in", str(n), 0) for n, name in enumerate(LINES, 1)},
        **{f"winch_{n}": (f"{name.capitalize()}: winch", f"shift+{n}", 0) for n, name in enumerate(LINES, 1)},
    },
    "Anchors": {
        "port_anchor": ("Port: let go, or veer", "f5", 0),
        "port_windlass": ("Port: heave in, or hold", "shift+f5", 0),
        "starboard_anchor": ("Starboard: let go, or veer", "f6", 0),
        "starboard_windlass": ("Starboard: heave in, or hold", "shift+f6", 0),
    },
    "Tugs": {
        "forward_tug_port": ("Forward tug more to port", "y", 0.35),
        "forward_tug_stop": ("Forward tug stop", "u", 0),
        "forward_tug_starboard": ("Forward tug more to starboard", "i", 0.35),
        "forward_tug_line": ("Forward tug fast, or let go", "shift+u", 0),
        "aft_tug_port": ("Aft tug more to port", "h", 0.35),
        "aft_tug_stop": ("Aft tug stop", "j", 0),
        "aft_tug_starboard": ("Aft tug more to starboard", "k", 0.35),
        "aft_tug_line": ("Aft tug fast, or let go", "shift+j", 0),
        "automatic_master": ("Give her to the automatic master", "ctrl+a", 0),
    },
    "Sound signals": {action: (meaning, keys, 0) for action, (_, meaning, keys) in SIGNALS.items()},
    "Exercise": {
        "type": ("Type an order", "return enter", 0),
        "ask_pilot": ("Ask the pilot for his next order", "ctrl+p", 0),
        "pause": ("Pause, or go on", "p pause", 0),
        "slower": ("Slower time", "[", 0),
        "faster": ("Faster time", "]", 0),
        "rewind": ("Go back 30 s, and try again", "backspace", 0),
        "replay": ("Replay this run", "f10", 0),
        "take_over": ("Take over a replay or demo", "f11", 0),
        "retry": ("Start again", "ctrl+r", 0),
        "menu": ("Back to the menu", "ctrl+m", 0),
        "help": ("These keys", "f1", 0),
        "briefing": ("Briefing and pilot card", "f2", 0),
        "levers": ("Set up wheels and levers", "f12", 0),
        "close": ("Close a card", "escape", 0),
        "quit": ("Quit", "ctrl+q", 0),
    },
    "Outlook": {
        "look_left": ("Look left", ",", 0.06),
        "look_right": ("Look right", ".", 0.06),
        "look_ahead": ("Look ahead", "/", 0),
        "look_up": ("Look up", "shift+up", 0.06),
        "look_down": ("Look down", "shift+down", 0.06),
        "stand": ("Bridge, wings, outside", "v", 0),
        "binoculars": ("Binoculars", "b", 0),
        "deck": ("Deck panel", "f7", 0),
        "palette": ("Day or night palette", "f3", 0),
        "mute": ("Sound off or on", "f8", 0),
    },
    "Chart and radar": {
        "radar": ("Radar, or chart", "tab", 0),
        "zoom_in": ("Zoom in", "+ = [+] page_up", 0.2),
        "zoom_out": ("Zoom out", "- [-] page_down", 0.2),
        "head_up": ("North, head or course up", "n", 0),
        "predictor": ("Path predictor", "m", 0),
        "forces": ("Forces and pivot point", "f4", 0),
        "pan_left": ("Pan, or bearing line", "ctrl+left", 0.05),
        "pan_right": ("Pan, or bearing line", "ctrl+right", 0.05),
        "pan_up": ("Pan, or range marker", "ctrl+up", 0.05),
        "pan_down": ("Pan, or range marker", "ctrl+down", 0.05),
        "centre": ("Centre on the ship, or off", "home", 0),
    },
    "Radar": {
        "radar_large": ("Large, with its controls", "shift+tab", 0),
        "radar_acknowledge": ("Acknowledge its alarms", "ctrl+x", 0),
        "radar_next_target": ("Next target", "ctrl+n", 0),
        "radar_acquire": ("Acquire at the range marker", "insert", 0),
        "radar_cancel": ("Cancel the target", "delete", 0),
        "radar_vectors": ("True or relative vectors", "ctrl+v", 0),
        "radar_vector_length": ("Length of vectors", "ctrl+l", 0),
        "radar_trails": ("True or relative trails", "ctrl+k", 0),
        "radar_tool": ("Next tool: EBL, index, guard, trial", "ctrl+e", 0),
        "radar_show_tool": ("That tool on or off", "ctrl+o", 0),
    },
}

GROUPS = {heading: {action: row[0] for action, row in rows.items()} for heading, rows in _TABLE.items()}
USUAL_KEYS = {action: tuple(row[1].split()) for rows in _TABLE.values() for action, row in rows.items()}
REPEATS = {action: row[2] for rows in _TABLE.values() for action, row in rows.items() if row[2]}
