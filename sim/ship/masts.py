"""How high her masts stand above the water, for her card and her picture alike. The figures are our own estimates."""

MAST_ABOVE_EYE = 9.0  # these three are in fitting units
FUNNEL_ABOVE_EYE = 4.5
ROOF_ABOVE_EYE = 1.0
_FULL_SIZE_BEAM = 16.0
_POLE = 2.0  # fitting units of bare mast above the highest yard, and of clear view below the lowest sail
_FOOT = 0.4  # the lowest sail's foot is no higher than this part of the way from the deck to the centre of effort
_HOIST = 2.2  # the height of the canvas over that of its centre above its foot, since the sails narrow aloft


def fitting_unit(beam: float) -> float:
    """A metre, for fittings; less on a boat or a model."""
    return min(beam / _FULL_SIZE_BEAM, 1.0)


def signal_masthead(eye: float, beam: float) -> float:
    """Of the mast on her wheelhouse."""
    return eye + MAST_ABOVE_EYE * fitting_unit(beam)


def sail_foot(freeboard: float, eye: float, beam: float, centre: float) -> float:
    return min(eye + _POLE * fitting_unit(beam), freeboard + _FOOT * (centre - freeboard))


def rig_masthead(freeboard: float, eye: float, beam: float, centre: float) -> float:
    """Of masts that carry sails with their centre of effort at this height."""
    foot = sail_foot(freeboard, eye, beam, centre)
    return foot + _HOIST * (centre - foot) + _POLE * fitting_unit(beam)


def highest_yard(masthead: float, foot: float, beam: float) -> float:
    return max(masthead - _POLE * fitting_unit(beam), (masthead + foot) / 2)
