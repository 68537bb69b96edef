"""The sound signals of rules 34 and 35 of the collision regulations, each with a key of its own."""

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
