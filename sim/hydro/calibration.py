"""The empirical constants of the manoeuvring model: one set for every ship.

`python -m tests.validation.calibrate` finds them, and docs/validation.md says from what.
"""

from typing import NamedTuple


class Calibration(NamedTuple):
    # Deep-water derivatives, as multiples of their estimates (sim/hydro/derivatives.py).
    drift_force: float = 0.894
    drift_moment: float = 1.032
    drift_moment_speed: float = 1.623  # growth of the drift moment with the square of the Froude number
    yaw_force: float = 0.996
    yaw_damping: float = 0.836
    turning_drag: float = 0.815  # the share of the sway added mass that acts in X_vr
    heel_moment: float = 0.965  # on the camber of the heeled hull
    # Separated flow.
    cross_drag: float = 0.506  # on Hoerner's two-dimensional section drag
    broadside_drag: float = 0.182  # how much more it is in a flow from right abeam
    turning_vortex_force: float = 1.338
    turning_vortex_moment: float = 0.117
    shoulder_suction: float = 0.332  # at a block coefficient of 0.7
    full_shoulder_suction: float = 1.442  # its growth with the block coefficient
    # Shallow water: the powers to which the theory's growth is raised, and what OCIMF's curves add to it.
    shallow_drift_force: float = 1.256
    shallow_drift_moment: float = 1.072
    midway_drift_moment: float = 0.793  # more again, between deep water and very shallow
    shallow_yaw_force: float = 1.8
    shallow_yaw_damping: float = 1.333
    shallow_drag: float = 1.244
    narrow_gap_drag: float = 1.931
    shallow_drag_aft: float = 0.328  # how much more of it acts at the stern than amidships, for each length
    shallow_vortex_lift: float = 5.226
    shallow_vortex_power: float = 1.595
    shallow_vortex_lead: float = 0.132  # in lengths, toward the end that leads
    shallow_vortex_centre: float = -0.042  # in lengths, ahead of midships
    # An open stern: twin screws with a skeg between them.
    skeg_drift_force: float = 1.244
    skeg_yaw_damping: float = 1.23
    open_stern_straightening: float = 0.769
    open_stern_hull_share: float = 0.34
    # Rudder.
    rudder_lift: float = 0.87  # on Fujii's slope, for a blade that moves whole
    horn_lift: float = 0.777
    high_lift: float = 1.244
    rudder_drag: float = -0.175  # added to Kijima's 1 - t_R
    hull_share: float = 0.924  # on the estimate of a_H
    slipstream: float = 0.513  # the share of the race's final gain in speed that reaches the rudder
    rudder_wake: float = 0.655  # the rudder's wake fraction over the propeller's
    straightening: float = 1.174  # on Yoshimura and Masumoto's estimate
    straightening_bias: float = 0.144  # the propeller's swirl makes it differ between the sides
    # Propeller and thruster.
    wake_loss: float = 2.266  # how fast the wake leaves the propeller as she drifts
    trailing_drag: float = 1.233  # what the ship feels of a trailing screw's drag
    trailing_walk: float = 0.101  # its side force over that drag
    thruster_force: float = 0.734  # what the tunnel's grids and the suction on the hull leave of the rated thrust


CALIBRATION = Calibration()
