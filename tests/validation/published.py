"""Published figures to compare the model with. The measured manoeuvres are in measured.csv, each with its credit."""

from pathlib import Path
from typing import NamedTuple

MEASURED = Path(__file__).parent / "measured.csv"
HELD_OUT = Path(__file__).parent / "held_out.json"  # the constants found without each ship
TRIAL_SHIPS = ("kvlcc2", "kcs", "coastal-tanker", "esso-osaka", "onr-tumblehome")
MODEL_SCALES = {"kvlcc2": 45.714, "kcs": 37.89, "onr-tumblehome": 48.935}  # these three were measured as models
TURNING = ("advance_l", "transfer_l", "tactical_diameter_l", "max_advance_l", "max_transfer_l")

# A laden tanker held in a current (OCIMF, Mooring Equipment Guidelines), at every other of its angles.
OCIMF = Path(__file__).parent / "ocimf_selection.csv"
WHOLE_OCIMF = Path(__file__).parents[3] / "shared" / "coefficients" / "ocimf_laden_tanker.csv"  # not ours to copy
# KVLCC2 towed with her rudder and her design propeller (HMRI 2012). The signs are the tank's.
HMRI = Path(__file__).parent / "hmri_kvlcc2.csv"
HMRI_SCALE, HMRI_REVS = 46.426, 9.9
HMRI_PROPELLER = {"diameter_m": 9.86, "pitch_ratio": 0.721, "area_ratio": 0.431}


class Captive(NamedTuple):
    """A bare hull's forces in deep water, as polynomials in the MMG convention."""

    source: str
    froude: float
    sway: tuple  # the terms in v, r (less m_x), vvv, vvr, vrr and rrr
    yaw: tuple
    surge: tuple | None  # vv, vr (with m_y), rr and vvvv
    doubt: float = 1.0  # how much less it counts in the calibration


CAPTIVE = {
    "kvlcc2": Captive(
        "Yasukawa and Yoshimura 2015", 0.142, (-0.315, 0.061, -1.607, 0.379, -0.391, 0.008),
        (-0.137, -0.049, -0.03, -0.294, 0.055, -0.013), (-0.04, 0.225, 0.011, 0.771),
    ),
    "kcs": Captive(
        "mean of Yoshimura et al. 2008 and Fukui et al. 2016", 0.23, (-0.221, 0.032, -1.71, -0.52, -0.845, -0.008),
        (-0.114, -0.0454, -0.173, -0.589, -0.036, -0.038), (-0.0576, 0.115, -0.014, -0.059),
    ),
    "S-175": Captive(
        "a public transcription", 0.2, (-0.2137, 0.0402, -2.008, 0.3942, -0.7461, 0.0326),
        (-0.071, -0.0409, 0.0275, -0.7811, 0.0287, -0.0422), None, doubt=2,
    ),
    "DTMB 5415": Captive(  # she has a sonar dome, which the model knows nothing of
        "Yoon 2009", 0.28, (-0.3, -0.0457, -1.788, -1.707, -1.368, -0.057),
        (-0.1628, -0.0487, -0.3284, -0.5512, -0.4011, -0.0342), None, doubt=4,
    ),
}  # fmt: skip
# Length, beam, draught, block coefficient and screws of the hulls that are not in the fleet.
OTHER_HULLS = {
    "S-175": (175, 25.4, 9.5, 0.572, 1),
    "DTMB 5415": (142, 19.06, 6.15, 0.507, 2),
}

# Y_v, N_v, Y_r and N_r over their values in deep water, by ship and depth over draught. Nguyen et al. 2020 tested
# KVLCC2 and Kijima et al. 1984 Esso Osaka. Tokyo Maru stands for the like tanker of van Berlekom and Goddard 1972.
SHALLOW_RATIOS = {
    ("kvlcc2", 1.5): (1.89, 2.61, None, 1.22),
    ("kvlcc2", 1.2): (4.79, 4.99, None, 4.1),
    ("esso-osaka", 2.0): (1.01, 1.73, None, 0.97),
    ("esso-osaka", 1.2): (None, None, None, 1.99),
    ("tokyo-maru", 2.0): (1.14, 1.53, None, 1.2),
    ("tokyo-maru", 1.5): (1.85, 2.07, None, 1.41),
    ("tokyo-maru", 1.2): (3.96, 3.67, None, 2.02),
    ("mariner", 2.5): (1.01, 1.28, 1.22, 1.01),  # Fujino, in Zhao's table 2.1
    ("mariner", 1.92): (1.26, 1.77, 1.24, 1.15),
    ("mariner", 1.5): (2.01, 2.46, 1.75, 1.42),
    ("mariner", 1.2): (5.87, 3.54, 3.77, 2.77),
}

# Zhao 1988, table 2.1: Mariner's derivatives times 1000 against draught over depth, computed and measured by Fujino.
ZHAO_RATIOS = (0.0, 0.40, 0.52, 0.67, 0.83)
ZHAO_2_1 = {
    "y_v": ((-9.187, -11.160, -13.312, -17.672, -27.168), (-14.8, -15.0, -18.7, -29.8, -86.9)),
    "n_v": ((-3.768, -4.820, -5.629, -7.468, -11.420), (-3.53, -4.52, -6.25, -8.67, -12.5)),
    "y_r": ((2.561, 2.621, 2.960, 3.765, 5.549), (3.06, 3.72, 3.78, 5.34, 11.53)),
    "n_r": ((-2.316, -2.390, -2.516, -3.014, -3.986), (-2.28, -2.30, -2.62, -3.23, -6.32)),
    "y_rudder": ((3.310, 3.408, 3.503, 3.683, 4.000), (2.94, 3.12, 3.85, 3.43, 5.21)),
    "n_rudder": ((-1.653, -1.670, -1.698, -1.754, -1.857), (-1.49, -1.64, -1.59, -1.68, -1.48)),
}

# Tables 3.1 and 3.2: blockage in metres at every other station, at 0, 5, 10 and 15 degrees of heel.
ZHAO_HEELS = (0, 5, 10, 15)
ZHAO_STATIONS = (-68.485, -54.415, -39.465, -23.635, -7.805, 8.025, 23.855, 39.685, 55.515, 71.340)
ZHAO_BLOCKAGE = {
    0.400: (
        (4.04, 5.05, 7.13, 9.22, 10.02, 9.83, 7.74, 5.56, 4.01, 3.21),
        (3.98, 5.09, 7.29, 9.40, 10.11, 9.76, 7.05, 5.76, 4.03, 3.17),
        (4.01, 5.11, 7.42, 9.69, 10.46, 10.06, 8.22, 5.87, 4.05, 3.17),
        (3.79, 5.11, 7.53, 10.01, 10.97, 10.48, 8.50, 5.97, 4.06, 3.17),
    ),
    0.667: (
        (8.85, 11.50, 17.40, 23.53, 26.21, 23.89, 18.49, 12.80, 8.51, 6.56),
        (8.68, 11.64, 18.30, 25.38, 27.48, 26.09, 19.86, 13.28, 8.61, 6.46),
        (8.74, 11.70, 19.15, 28.29, 31.61, 29.28, 21.64, 13.74, 8.66, 6.43),
        (8.10, 11.69, 19.88, 32.13, 38.93, 34.35, 23.72, 14.17, 8.67, 6.42),
    ),
}

# Table 3.3, by draught ratio and heel: m_y, J_z, Y_v, N_v, Y_r and N_r, times 1000.
ZHAO_3_3 = {
    (0.00, 0): (6.989, 0.397, -9.187, -3.768, 2.561, -2.316),
    (0.00, 5): (7.048, 0.402, -9.647, -3.937, 2.582, -2.326),
    (0.00, 15): (7.519, 0.437, -10.749, -3.958, 2.749, -2.403),
    (0.40, 0): (9.443, 0.576, -11.160, -4.820, 2.621, -2.390),
    (0.40, 5): (9.529, 0.592, -11.942, -5.158, 2.652, -2.399),
    (0.40, 15): (10.210, 0.668, -13.333, -5.302, 2.897, -2.468),
    (0.67, 0): (14.693, 0.732, -17.672, -7.468, 3.765, -3.014),
    (0.67, 5): (15.036, 0.764, -19.439, -8.215, 3.876, -3.034),
    (0.67, 15): (17.775, 0.876, -22.620, -8.813, 4.753, -3.197),
}

# Table 3.4, Söding's simulation of Mariner with an instant rudder, by speed in knots and GM in metres.
ZHAO_3_4_KEYS = ("time_to_90_s", "advance_l", "transfer_l", "time_to_180_s", "max_advance_l", "max_transfer_l")
ZHAO_3_4 = {
    (15, 0.6): (97, 543, 268, 183, 551, 516),
    (15, 100): (101, 560, 290, 192, 567, 566),
    (20, 0.6): (75, 560, 262, 144, 568, 606),
    (20, 100): (81, 587, 305, 154, 593, 685),
    (25, 0.6): (54, 528, 213, 99, 539, 506),
    (25, 100): (61, 570, 283, 113, 577, 650),
}
