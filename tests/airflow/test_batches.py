import pytest

from impact_ops.airflow.batches import default_fit_tasks, fit_task_limit, label
from impact_ops.errors import InputError
from impact_ops.pipeline.batching import for_fitting, for_reading


@pytest.mark.parametrize(("count", "tasks"), [(0, 0), (1, 1), (32, 32), (33, 32), (2000, 32)])
def test_every_campaign_is_in_one_batch_and_batches_are_even(count, tasks):
    campaigns = [f"c{number}" for number in range(count)]
    batches = for_fitting(campaigns, 32)
    assert len(batches) == tasks
    assert sorted(name for batch in batches for name in batch) == sorted(campaigns)
    assert all(count // 32 <= len(batch) <= count // 32 + 1 for batch in batches)


@pytest.mark.parametrize(
    ("sizes", "workers", "most", "expected"),
    [
        ([3, 2], 32, 1024, [3, 2]),
        ([1000], 32, 1024, [500] * 2),
        ([100_000], 32, 1024, [2500] * 40),
        ([10_000], 2, 1024, [2500] * 4),
        ([10_000], 32, 1024, [1250] * 8),
        ([1] * 6, 32, 3, [2] * 3),
    ],
)
def test_reading_is_shared_out_by_source_and_size(sizes, workers, most, expected):
    sources = {f"c{at}-{number}": f"s{at}" for at, size in enumerate(sizes) for number in range(size)}
    batches = for_reading(sources, workers, most)
    assert list(map(len, batches)) == expected
    assert [name for batch in batches for name in batch] == list(sources)


def test_a_label_names_the_first_campaign():
    assert (label(["tv"]), label(["tv", "radio", "print"])) == ("tv", "tv and 2 more")


@pytest.mark.parametrize(
    ("campaigns", "slow", "tasks"),
    [(0, 0, 0), (32, 0, 32), (33, 0, 4), (33, 9, 10), (2000, 0, 8), (100, 100, 32), (50_000, 0, 32)],
)
def test_few_campaigns_get_a_task_each_and_many_quick_ones_share_few(campaigns, slow, tasks):
    assert default_fit_tasks(campaigns, slow) == tasks


def test_the_limit_is_settable(monkeypatch):
    monkeypatch.setenv("IMPACT_OPS_MAX_FIT_TASKS", "")
    assert fit_task_limit(None) is None
    monkeypatch.setenv("IMPACT_OPS_MAX_FIT_TASKS", "5")
    assert (fit_task_limit(None), fit_task_limit(3)) == (5, 3)
    with pytest.raises(InputError, match="at least 1"):
        fit_task_limit(0)
