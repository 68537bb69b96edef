"""The guard on the validation's figures can fail in each way that it should."""

import pytest

from tests.validation.misses import RELEASED_MISSES, judge

MISS, TARGET = "Coasting time, error, %", 25


@pytest.mark.parametrize(
    ("name", "error", "said"),
    [
        (MISS, RELEASED_MISSES[MISS] + 0.1, "by more than it did"),
        (MISS, float("nan"), "by more than it did"),
        (MISS, TARGET - 1, "now meets its target"),
        ("A figure that was met", TARGET + 0.1, "A figure that was met"),
    ],
)
def test_a_miss_that_grows_or_is_mended_and_a_new_miss_all_fail(name, error, said):
    with pytest.raises(AssertionError, match=said):
        judge(name, error, TARGET)
