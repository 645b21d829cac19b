import pytest

from impact_ops.models.inference.evidence import backtest_outcome


@pytest.mark.parametrize(
    ("folds", "missed", "length", "error", "words"),
    [
        (1, 0, 1, None, "In the one backtest of 1 period the interval held the true total."),
        (1, 1, 7, 0.2, "the interval missed the true total, and the total was off by 20.0%."),
        (4, 3, 7, 0.2, "In 1 of 4 backtests of 7 periods the interval held the true total, and the total was typ"),
    ],
)
def test_any_count_reads_well(folds, missed, length, error, words):
    assert words in backtest_outcome(folds, missed, length, error)
