import pytest

from tests.yard import write_scenario


@pytest.fixture
def gate(tmp_path):
    """A short run: she steers north through a gate 80 m wide, and a current may set her past it."""
    return write_scenario(
        tmp_path,
        name="<b>The gate</b>",
        depth_m=20,
        duration_s=150,
        start={"speed_kn": 8},
        weather={"current_to_deg": 90},
        objectives=[{"type": "gate", "points": [[400, -40], [400, 40]]}],
        demo=[{"at_s": 1, "order": "steer 000"}],
    )
