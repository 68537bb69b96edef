"""The empirical constants of the manoeuvring model: one set for every ship.

`python -m tests.validation.calibrate` finds them, and docs/validation.md says from what.
"""

from typing import NamedTuple


class Calibration(NamedTuple):
    # Deep-water derivatives, as multiples of their estimates (sim/hydro/derivatives.py).
    drift_force: float = 0.892
    drift_moment: float = 1.032
    drift_moment_speed: float = 2.344  # growth of the drift moment with the square of the Froude number
    yaw_force: float = 1.009
    yaw_damping: float = 0.86
    turning_drag: float = 0.829  # the share of the sway added mass that acts in X_vr
    heel_moment: float = 0.999  # on the camber of the heeled hull
    # Separated flow.
    cross_drag: float = 0.501  # on Hoerner's two-dimensional section drag
    broadside_drag: float = 0.178  # how much more it is in a flow from right abeam
    spinning_drag: float = 0.305  # and more again as she turns on the spot, with each end in undisturbed water
    turning_vortex_force: float = 1.386
    turning_vortex_moment: float = 0.099
    shoulder_suction: float = 0.321  # at a block coefficient of 0.7
    full_shoulder_suction: float = 1.286  # its growth with the block coefficient
    # Shallow water: the powers to which the theory's growth is raised, and what OCIMF's curves add to it.
    shallow_drift_force: float = 1.251
    shallow_drift_moment: float = 1.061
    midway_drift_moment: float = 0.901  # more again, between deep water and very shallow
    shallow_yaw_force: float = 1.732
    shallow_yaw_damping: float = 1.335
    shallow_drag: float = 1.247
    narrow_gap_drag: float = 1.945
    shallow_drag_aft: float = 0.324  # how much more of it acts at the stern than amidships, for each length
    shallow_vortex_lift: float = 5.406
    shallow_vortex_power: float = 1.616
    shallow_vortex_lead: float = 0.108  # in lengths, toward the end that leads
    shallow_vortex_centre: float = -0.049  # in lengths, ahead of midships
    # An open stern: twin screws with a skeg between them.
    skeg_drift_force: float = 1.248
    skeg_yaw_damping: float = 1.241
    open_stern_straightening: float = 0.785
    open_stern_hull_share: float = 0.426
    # Rudder.
    rudder_lift: float = 0.866  # on Fujii's slope, for a blade that moves whole, at a block coefficient of 0.7
    full_rudder_lift: float = 0.0  # its growth with the block coefficient
    horn_lift: float = 0.734
    high_lift: float = 1.209
    rudder_drag: float = -0.203  # added to Kijima's 1 - t_R
    hull_share: float = 0.959  # on the estimate of a_H
    slipstream: float = 0.537  # the share of the race's final gain in speed that reaches the rudder
    rudder_wake: float = 0.656  # the rudder's wake fraction over the propeller's
    straightening: float = 1.211  # on Yoshimura and Masumoto's estimate
    straightening_bias: float = 0.128  # the propeller's swirl makes it differ between the sides
    # Propeller and thruster.
    wake_loss: float = 2.036  # how fast the wake leaves the propeller as she drifts
    trailing_drag: float = 1.313  # what the ship feels of a trailing screw's drag
    trailing_walk: float = 0.11  # its side force over that drag
    thruster_force: float = 0.772  # what the tunnel's grids and the suction on the hull leave of the rated thrust


CALIBRATION = Calibration()
