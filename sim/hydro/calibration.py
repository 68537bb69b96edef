"""The empirical constants of the manoeuvring model: one set for every ship.

`python -m tests.validation.calibrate` finds them, and docs/validation.md says from what.
"""

from typing import NamedTuple


class Calibration(NamedTuple):
    # Deep-water derivatives, as multiples of their estimates (sim/hydro/derivatives.py).
    drift_force: float = 0.91
    drift_moment: float = 1.035
    drift_moment_speed: float = 1.686  # growth of the drift moment with the square of the Froude number
    yaw_force: float = 0.981
    yaw_damping: float = 0.886
    turning_drag: float = 0.831  # the share of the sway added mass that acts in X_vr
    heel_moment: float = 1.044  # on the camber of the heeled hull
    # Separated flow.
    cross_drag: float = 0.486  # on Hoerner's two-dimensional section drag
    broadside_drag: float = 0.205  # how much more it is in a flow from right abeam
    spinning_drag: float = 0.4  # and more again as she turns on the spot, with each end in undisturbed water
    turning_vortex_force: float = 1.393
    turning_vortex_moment: float = 0.083
    shoulder_suction: float = 0.322  # at a block coefficient of 0.7
    full_shoulder_suction: float = 1.301  # its growth with the block coefficient
    # Shallow water: the powers to which the theory's growth is raised, and what OCIMF's curves add to it.
    shallow_drift_force: float = 1.239
    shallow_drift_moment: float = 1.055
    midway_drift_moment: float = 0.945  # more again, between deep water and very shallow
    shallow_yaw_force: float = 1.744
    shallow_yaw_damping: float = 1.325
    shallow_drag: float = 1.249
    narrow_gap_drag: float = 1.948
    shallow_drag_aft: float = 0.322  # how much more of it acts at the stern than amidships, for each length
    shallow_vortex_lift: float = 5.428
    shallow_vortex_power: float = 1.631
    shallow_vortex_lead: float = 0.106  # in lengths, toward the end that leads
    shallow_vortex_centre: float = -0.049  # in lengths, ahead of midships
    # An open stern: twin screws with a skeg between them.
    skeg_drift_force: float = 1.245
    skeg_yaw_damping: float = 1.225
    open_stern_straightening: float = 0.757
    open_stern_hull_share: float = 0.282
    # Rudder.
    rudder_lift: float = 0.835  # on Fujii's slope, for a blade that moves whole
    horn_lift: float = 0.723
    high_lift: float = 1.176
    rudder_drag: float = -0.195  # added to Kijima's 1 - t_R
    hull_share: float = 1.037  # on the estimate of a_H
    slipstream: float = 0.532  # the share of the race's final gain in speed that reaches the rudder
    rudder_wake: float = 0.576  # the rudder's wake fraction over the propeller's
    straightening: float = 1.196  # on Yoshimura and Masumoto's estimate
    straightening_bias: float = 0.154  # the propeller's swirl makes it differ between the sides
    # Propeller and thruster.
    wake_loss: float = 1.953  # how fast the wake leaves the propeller as she drifts
    trailing_drag: float = 1.312  # what the ship feels of a trailing screw's drag
    trailing_walk: float = 0.113  # its side force over that drag
    thruster_force: float = 0.674  # what the tunnel's grids and the suction on the hull leave of the rated thrust


CALIBRATION = Calibration()
