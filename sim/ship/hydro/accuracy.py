"""The model's mean errors on ships that were held out of its calibration, as docs/validation.md gives them."""

HELD_OUT_TURNING_PERCENT = 9.0
HELD_OUT_OVERSHOOT_DEG = 2.9
