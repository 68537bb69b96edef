"""The model's mean errors on ships that were held out of its calibration, as docs/validation.md gives them."""

HELD_OUT_TURNING_PERCENT = 12.9
HELD_OUT_OVERSHOOT_DEG = 3.6
