import datetime as dt

import pytest

from tests.servers import on_both_stores


@pytest.mark.parametrize(("factor", "kind"), [(1.03, "lift"), (0.97, "drop")])
def test_a_campaign_alerts_on_the_first_morning_it_signals_and_at_its_end(site, sales, scaled, factor, kind):
    site.load(scaled(sales, factor, "2026-03-04"))
    site.campaign["end"] = "2026-03-11"
    signals = []
    for day in range(2, 14):
        site.run(f"2026-03-{day:02}")
        earlier, signals = signals, site.column("SELECT signal FROM impact_points ORDER BY time")
        assert signals[: len(earlier)] == earlier
    [first] = site.column("SELECT first_signal_time FROM impact_latest")
    assert site.rows("SELECT kind, as_of FROM impact_alerts ORDER BY ordinal") == [
        {"kind": kind, "as_of": first},
        {"kind": "final", "as_of": "2026-03-11"},
    ]


def test_scheduled_mornings_of_an_open_campaign_send_one_alert_on_the_first_signal(site, sales, scaled, receiver):
    site.settings["alerts"] = [{"url": receiver.url}]
    data, sent = scaled(sales, 1.1, "2026-03-05"), {}
    for day in range(3, 11):
        site.load(data.query(f"date < '2026-03-{day:02}'"))
        sent[f"2026-03-{day - 1:02}"] = site.run(None, now=dt.datetime(2026, 3, day, 6)).delivered
    [first] = site.column("SELECT min(time) FROM impact_points WHERE signal = 1")
    assert "2026-03-05" <= first < "2026-03-09"
    assert ({day: count for day, count in sent.items() if count}, len(receiver.messages)) == ({first: 1}, 1)


def test_poor_evidence_is_sent_at_once_and_says_so(site, sales, scaled):
    site.load(scaled(sales, 0))
    site.run()
    [alert] = site.rows("SELECT title, text FROM impact_alerts")
    assert site.column("SELECT grade FROM impact_latest") == ["poor"]
    assert alert["title"] == "tv: drop of 100.0% (poor evidence)"
    assert "do not act on this alone" in alert["text"]
    assert "feed" in alert["text"]


@on_both_stores
def test_restated_data_retract_an_alert_once(site, sales, scaled):
    for frame in (scaled(sales, 1.2), scaled(sales, 1.25), sales, sales, scaled(sales, 1.2)):
        site.load(frame)
        site.run()
    assert site.kinds() == ["lift", "retraction", "lift"]
    assert len(set(site.column("SELECT alert_id FROM impact_alerts"))) == 3


def test_an_effect_that_fades_is_not_retracted(site, sales, scaled):
    site.load(scaled(scaled(sales, 1.2, last="2026-03-03"), 0.9, "2026-03-04", "2026-03-07"))
    site.run("2026-03-03")
    site.run("2026-03-07")
    assert site.column("SELECT signal FROM impact_latest") == [0]
    assert site.kinds() == ["lift"]


@on_both_stores
def test_a_final_result_is_revised_when_its_verdict_changes(site, sales, scaled):
    site.campaign["end"] = "2026-03-15"
    for factor in (1.2, 1.2001, 0.8):
        site.load(scaled(sales, factor))
        site.run()
    assert site.kinds() == ["lift", "final", "retraction", "drop", "final"]
    assert "replaces the earlier result, a lift" in site.column("SELECT text FROM impact_alerts WHERE ordinal = 5")[0]


def test_a_final_result_is_revised_when_the_end_moves_to_another_past_day(site, sales, scaled):
    site.load(scaled(sales, 1.2))
    for end in ("2026-03-05", "2026-03-12", "2026-03-12"):
        site.campaign["end"] = end
        site.run()
    assert site.column("SELECT as_of FROM impact_alerts WHERE kind = 'final' ORDER BY ordinal") == [
        "2026-03-05",
        "2026-03-12",
    ]


@on_both_stores
def test_a_data_problem_alerts_once_until_it_is_mended(site, sales):
    stale = sales.query("date <= '2026-03-10'")
    for frame, day, count in [(stale, 10, 0), (stale, 13, 1), (stale, 14, 1), (sales, 15, 1), (stale, 16, 2)]:
        site.load(frame)
        site.run(f"2026-03-{day}")
        assert site.kinds() == ["data"] * count
    assert site.rows("SELECT status, as_of FROM impact_latest") == [{"status": "invalid_data", "as_of": "2026-03-15"}]


def test_the_same_events_give_the_same_ids(site, sales, scaled):
    site.load(scaled(sales, 1.2))
    ids = []
    for name in ("one", "other"):
        site.settings["results"] = {"database": f"sqlite:///{name}.db"}
        site.run()
        ids += site.column("SELECT alert_id FROM impact_alerts")
    assert ids[0] == ids[1]
