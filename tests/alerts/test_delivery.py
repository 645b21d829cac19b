import logging
import re
import socket

import pytest

from tests.servers import on_both_stores

TOKEN = "s3cr3tT0kenOfTheWebhook"


@pytest.fixture
def lifted(site, sales, scaled):
    site.load(scaled(sales, 1.2).assign(cost=10 * (sales["geo"] == "boston") * (sales["date"] >= "2026-03-02")))
    site.source["cost"] = "cost"
    return site


def test_the_message_gives_the_stored_figures_and_arrives_once(lifted, receiver):
    lifted.campaign["id"] = "<b>tv</b> {{ x }} 100%"
    lifted.settings["alerts"] = [{"url": receiver.url}]
    assert [lifted.run().delivered for _ in range(2)] == [1, 0]
    [message], [row] = receiver.messages, lifted.rows("SELECT * FROM impact_latest")
    assert message["title"] == f"<b>tv</b> {{{{ x }}}} 100%: lift of {row['relative_effect']:.1%}"
    assert (
        f"{row['cumulative_effect']:+,.0f} (95% interval {row['cumulative_effect_lower']:+,.0f}" in message["message"]
    )
    assert f"Return on spend of 140: {row['roas']:.2f}" in message["message"]
    assert "What to do:" in message["message"]
    assert message["message"].endswith(lifted.column("SELECT alert_id FROM impact_alerts")[0])


def test_a_failing_receiver_gets_the_alert_at_the_next_run(lifted, receiver):
    lifted.settings["alerts"] = [{"url": receiver.url}]
    receiver.status = 429
    report = lifted.run()
    assert not report.failed
    assert "429" in report.delivery_problems[0]
    receiver.status = 200
    assert lifted.run().delivery_problems == ()
    assert len(receiver.messages) == 1
    assert lifted.rows("SELECT attempts, last_error FROM impact_alerts") == [{"attempts": 2, "last_error": None}]


@pytest.mark.parametrize("hangs", [False, True])
def test_a_dead_receiver_leaks_no_secret_and_holds_up_no_other(lifted, receiver, caplog, monkeypatch, hangs):
    caplog.set_level(logging.DEBUG)
    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))
        if hangs:
            dead.listen()
        monkeypatch.setenv("HOOK", f"json://me:hunter2@127.0.0.1:{dead.getsockname()[1]}/{TOKEN}?rto=0.2")
        lifted.settings["alerts"] = [{"url": "${HOOK}"}, {"url": receiver.url}]
        report = lifted.run()
    assert (report.delivered, len(report.delivery_problems)) == (1, 1)
    written = f"{report} {caplog.text} {lifted.rows('SELECT * FROM impact_alerts')}"
    assert TOKEN not in written
    assert "hunter2" not in written


@on_both_stores
def test_a_first_or_mended_destination_gets_what_still_holds(lifted, receiver):
    lifted.source["table"] = "absent"
    lifted.run()
    lifted.source["table"] = "sales"
    lifted.run()
    lifted.settings["alerts"] = [{"url": "nonsense"}]
    assert "no Apprise URL" in lifted.run().delivery_problems[0]
    lifted.settings["alerts"] = [{"url": receiver.url}]
    lifted.run()
    assert lifted.kinds() == ["data", "lift"]
    assert [message["type"] for message in receiver.messages] == ["success"]


def test_destinations_can_be_narrowed(lifted, sales, receiver):
    narrowed = {"lifts": {"kinds": "lift"}, "data": {"kinds": ["data"]}, "radio": {"campaigns": ["radio*"]}}
    lifted.settings["alerts"] = [{"url": receiver.url + name, **keys} for name, keys in narrowed.items()]
    lifted.run()
    lifted.load(sales.assign(cost=10))
    lifted.run()
    assert [(one["path"], one["type"]) for one in receiver.messages] == [("/lifts", "success"), ("/lifts", "warning")]


def test_a_signal_at_the_end_is_one_message_for_whoever_wants_both(lifted, receiver):
    lifted.campaign["end"] = "2026-03-15"
    lifted.settings["alerts"] = [{"url": receiver.url + "both"}, {"url": receiver.url + "final", "kinds": "final"}]
    assert lifted.run().delivered == 3
    both, final = receiver.messages
    assert re.fullmatch(r"tv: lift of \d+\.\d%, final result", both["title"])
    assert all(name in both["message"] for name in lifted.column("SELECT alert_id FROM impact_alerts"))
    assert final["title"] == "tv: final result, a lift"


@on_both_stores
def test_a_source_that_fails_for_many_campaigns_is_one_message(lifted, receiver):
    lifted.settings["alerts"] = [{"url": receiver.url}]
    receiver.status = 500
    lifted.run()
    for number in range(40):
        lifted.add_campaign(id=f"radio{number}")
    lifted.source["table"] = "absent"
    assert lifted.run().delivered == 0
    receiver.status = 200
    assert [lifted.run().delivered for _ in range(2)] == [42, 0]
    digest, *of_tv = (message["title"] for message in receiver.messages)
    assert digest == "40 campaigns could not be updated"
    assert "and 37 more: sources.sales: the warehouse has no table 'absent'" in receiver.messages[0]["message"]
    assert [title[:8] for title in of_tv] == ["tv: lift", "tv: data"]


def test_a_name_pings_nobody_in_a_chat(lifted, receiver):
    lifted.campaign["id"] = "@channel <!here> @ceo"
    lifted.settings["alerts"] = [{"url": receiver.url.replace("json", "mmost") + TOKEN}]
    lifted.run()
    [message] = receiver.messages
    assert not re.search(r"@\w|<!", message["text"])
    assert "@\N{ZERO WIDTH SPACE}channel" in message["text"]
    assert "http" not in str(message)  # no icon from a third party
