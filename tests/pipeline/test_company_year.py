from benchmarks.company_year import run_year, tally


def test_overlapping_campaigns_with_outages_are_each_announced_once():
    """The first three campaigns of the benchmark's year, looked at once a week."""
    year = run_year(seed=0, every=7, count=3)
    assert tally(year) == {"without an effect": 1, "falsely claimed": 0, "with an effect": 2, "announced once": 2}
    assert (year["final"] == 1).all() and (year["data"] >= 1).all() and not year["error"].any()
    assert (year["relative_effect"] - year["truth"]).abs().max() < 0.02
