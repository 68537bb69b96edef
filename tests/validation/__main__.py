"""Regenerate docs/validation.md and its plots: `python -m tests.validation`."""

from tests.validation import (
    channel_page,
    close_quarters_page,
    drives_page,
    extrapolate_page,
    forces_page,
    sail_page,
    tracking_page,
    trials_page,
    tugs_page,
    waves_page,
    wind_page,
    zhao_page,
)
from tests.validation.markdown import DOCS

INTRODUCTION = """# Validation

How the [model](model.md) compares with measured ships and published results. `python -m tests.validation` writes this
page, in a few minutes. The tests in `tests/validation/`, with the thorough ones, fail when a
headline figure stops meeting its target, or when a miss grows.
`python -m tests.validation.calibrate` finds the model's constants, and with `--held-out` those without each ship."""

PAGES = (
    trials_page,
    forces_page,
    close_quarters_page,
    drives_page,
    tugs_page,
    waves_page,
    zhao_page,
    wind_page,
    channel_page,
    extrapolate_page,
    sail_page,
    tracking_page,
)

parts = [INTRODUCTION, *(part for page in PAGES for part in page.section())]
(DOCS / "validation.md").write_text("\n\n".join(parts) + "\n", encoding="utf-8")
print(f"Wrote {DOCS / 'validation.md'}")
