"""One set of empirical constants serves the manoeuvring model of every ship.

`python -m tests.validation.calibrate` finds them and rewrites this file; docs/validation.md says from what.
"""

from typing import NamedTuple

# The model's mean errors on ships that were held out of its calibration, as docs/validation.md gives them.
HELD_OUT_TURNING_PERCENT = 9.0
HELD_OUT_OVERSHOOT_DEG = 2.9


class Calibration(NamedTuple):
    # Deep-water derivatives, as multiples of their estimates (sim/ship/hydro/derivatives.py).
    drift_force: float = 0.905
    drift_moment: float = 1.04
    drift_moment_speed: float = 1.625  # growth of the drift moment with the square of the Froude number
    yaw_force: float = 0.96
    yaw_damping: float = 0.864
    turning_drag: float = 0.845  # the share of the sway added mass that acts in X_vr
    heel_moment: float = 1.252  # on the camber of the heeled hull
    # Separated flow.
    cross_drag: float = 0.489  # on Hoerner's two-dimensional section drag
    broadside_drag: float = 0.194  # how much more it is in a flow from right abeam
    spinning_drag: float = 0.296  # and more again as she turns on the spot, with each end in undisturbed water
    turning_vortex_force: float = 1.613
    turning_vortex_moment: float = 0.113
    shoulder_suction: float = 0.302  # at a block coefficient of 0.7
    full_shoulder_suction: float = 1.549  # its growth with the block coefficient
    # Shallow water: the powers to which the theory's growth is raised, and what OCIMF's curves add to it.
    shallow_drift_force: float = 1.268
    shallow_drift_moment: float = 1.051
    midway_drift_moment: float = 0.851  # more again, between deep water and very shallow
    shallow_yaw_force: float = 1.754
    shallow_yaw_damping: float = 1.355
    shallow_drag: float = 1.259
    narrow_gap_drag: float = 1.955
    shallow_drag_aft: float = 0.329  # how much more of it acts at the stern than amidships, for each length
    shallow_vortex_lift: float = 5.319
    shallow_vortex_power: float = 1.617
    shallow_vortex_lead: float = 0.115  # in lengths, toward the end that leads
    shallow_vortex_centre: float = -0.048  # in lengths, ahead of midships
    # An open stern: twin screws with a skeg between them.
    skeg_drift_force: float = 1.253
    skeg_yaw_damping: float = 1.189
    open_stern_straightening: float = 0.613
    open_stern_hull_share: float = 0.473
    # Rudder.
    rudder_lift: float = 0.86  # on Fujii's slope, for a blade that moves whole, at a block coefficient of 0.7
    full_rudder_lift: float = 1.274  # its growth with the block coefficient
    horn_lift: float = 0.818
    high_lift: float = 1.317
    rudder_drag: float = -0.172  # added to Kijima's 1 - t_R
    hull_share: float = 1.015  # on the estimate of a_H
    slipstream: float = 0.46  # the share of the race's final gain in speed that reaches the rudder
    rudder_wake: float = 0.796  # the rudder's wake fraction over the propeller's
    straightening: float = 1.092  # on Yoshimura and Masumoto's estimate
    straightening_bias: float = 0.141  # the propeller's swirl makes it differ between the sides
    # Propeller and thruster.
    wake_loss: float = 2.034  # how fast the wake leaves the propeller as she drifts
    trailing_drag: float = 1.305  # what the ship feels of a trailing screw's drag
    trailing_walk: float = 0.11  # its side force over that drag
    thruster_force: float = 0.772  # what the tunnel's grids and the suction on the hull leave of the rated thrust


CALIBRATION = Calibration()
