import pytest
import sqlalchemy as sa

from impact_ops import InputError
from impact_ops.config import load_project
from impact_ops.config.campaign import BadCampaign, Campaign
from impact_ops.config.destination import Destination
from impact_ops.config.secrets import expand, redact

FILE = """\
sources:
  sales: {table: sales, time: date, series: geo, value: sales}
campaigns:
  - {id: tv, source: sales, treated: [NO, 010, 7, 1.10], start: 2026-03-02}
"""


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "impact.yml").write_bytes(text.encode(encoding))
    return load_project(tmp_path / "impact.yml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_names_stay_as_written(tmp_path, encoding):
    [campaign] = read(tmp_path, FILE.replace("\n", "\r\n"), encoding).campaigns
    assert campaign.treated == ("NO", "010", "7", "1.10")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (FILE.replace("sources", "sorces"), "unknown key 'sorces'. Did you mean 'sources'"),
        (FILE.replace("value:", "valeu:"), "sources.sales: unknown key 'valeu'. Did you mean 'value'"),
        (FILE.replace("geo,", "geo, missing: zeros,"), "sources.sales.missing: .* Did you mean 'zero'"),
        (FILE + "campaigns: []", "line 5: the key 'campaigns' is repeated"),
        (FILE + "schedule: mornings", "is no schedule"),
        (FILE + "alerts: [{url: 'json://a', kinds: [lifts]}]", "Did you mean 'lift'"),
        (FILE.replace("  sales", "\tsales"), "Line 2 holds a tab"),
        ("", "must hold keys"),
        ("a: " + "[" * 900, "nested"),
        ("a: &a0 [1]\n" + "".join(f"k{n}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)), "aliases"),
        ("a: &a [*a]", "nested"),
    ],
    ids=lambda given: given[-20:],
)
def test_a_mistake_names_its_place_and_remedy(tmp_path, text, expected):
    with pytest.raises(InputError, match=expected):
        read(tmp_path, text)


def test_a_bad_campaign_spoils_no_other(tmp_path):
    good, bad = read(tmp_path, FILE + "  - {id: radio, source: sales, treated: [a], strat: 2026-03-02}").campaigns
    assert isinstance(good, Campaign)
    assert bad == BadCampaign("radio", "campaigns[1]: unknown key 'strat'. Did you mean 'start'?")


def test_settings_survive_storage(site):
    site.campaign |= {"treated": {"where": {"arm": 2}}, "end": "2026-03-09 14:00", "model": {"seasons": [7]}}
    [campaign] = site.project.campaigns
    assert Campaign.parse(campaign.settings()) == campaign


def test_a_destination_key_is_stable_and_holds_no_secret():
    old, new = (Destination(url=f"mailto://me:{password}@example.com") for password in ("hunter2", "hunter3"))
    assert old.key == new.key
    assert "hunter" not in old.key + repr(old)
    assert Destination(url="${SLACK_URL}").key == "SLACK_URL"


def test_two_recipients_of_one_mail_account_are_two_destinations(tmp_path):
    urls = [f"mailto://me:hunter2@example.com?to={name}@example.org" for name in ("sales", "data")]
    project = read(tmp_path, FILE + "alerts:\n" + "".join(f"  - url: {url}\n" for url in urls))
    assert len({destination.key for destination in project.alerts}) == 2


@pytest.mark.parametrize("user", ["me", "me@example.com"])
@pytest.mark.parametrize("password", ["hunter@two/3", "100%25", "12/hunter"])
def test_a_password_arrives_whole_and_is_redacted(monkeypatch, user, password):
    monkeypatch.setenv("PASSWORD", password)
    given = f"postgresql://{user}:${{PASSWORD}}@db:5432/shop"
    url = sa.make_url(expand(given, "warehouse"))
    assert (url.username, url.password, url.host) == (user, password, "db")
    assert redact(f"{password} was refused", [given]) == "*** was refused"
