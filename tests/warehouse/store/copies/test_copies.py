"""`results.publish_to` on the databases that start quickly. tests/trials has the others."""

import pytest
import sqlalchemy as sa

from impact_ops import pipeline
from impact_ops.warehouse.store.copies import layout
from tests import servers
from tests.warehouse.store.copies import contract


@pytest.fixture
def copy(site, sales, scaled):
    site.load(scaled(sales, 1.2))
    site.settings["results"] = {"publish_to": "duckdb:///dashboards.duckdb"}
    return contract.Copy(site)


@pytest.mark.parametrize(
    ("site", "kind"), [("postgresql", "duckdb"), ("sqlite", "mariadb"), ("sqlite", "postgresql")], indirect=["site"]
)
def test_the_copy_follows_the_store(request, copy, site, sales, scaled, monkeypatch, kind):
    contract.two_campaigns(site)
    if kind == "mariadb":
        server = servers.MariaDB().__enter__()
        request.addfinalizer(server.__exit__)
    if kind != "duckdb":
        server = server if kind == "mariadb" else request.getfixturevalue("postgresql")
        site.settings["results"]["publish_to"] = servers.text(server.new_database())
    site.settings["results"]["publish_schema"] = "Campaign results"
    contract.follows_the_store(copy, lambda: site.load(scaled(sales, 1.1)))
    contract.shows_no_half_campaign(copy, monkeypatch)
    contract.serves_the_dashboard(copy)
    contract.mends_itself(copy, monkeypatch)


def test_a_duckdb_warehouse_needs_no_further_setting(site, sales):
    site.settings["warehouse"] = "duckdb:///warehouse.duckdb"
    site.load(sales)
    copy = contract.Copy(site)
    assert {one.status for one in pipeline.check(site.project, as_of="2026-03-15")} == {"ok"}
    copy.run()
    assert copy.assert_equal()["impact_estimates"]
    assert (site.path.parent / "impact-results.db").exists()


def test_only_public_tables_are_copied():
    names = {one.name for one in layout.public_tables()}
    assert {f"impact_{name}" for name in ("estimates", "treatments", "exclusions", "contrasts", "learnings")} <= names
    private = ("jobs", "snapshots", "copy_state", "cell_draws", "treatment_settings")
    assert not names & {f"impact_{name}" for name in private}


def test_a_failed_copy_alerts_once_it_lasts_and_is_made_up(copy, site, receiver):
    site.settings["alerts"] = [{"url": receiver.url, "kinds": "error", "campaigns": "tv"}]
    blocked = site.path.parent / "dashboards.duckdb"
    blocked.write_text("This is no database." * 1000)
    reports = [site.run() for _ in range(3)]
    assert "not a valid DuckDB database" in reports[0].copy_problem
    assert [(report.succeeded, report.delivered) for report in reports] == [(True, 0), (False, 1), (False, 0)]
    assert [message["title"] for message in receiver.messages] == ["The dashboards' tables are out of date"]
    blocked.unlink()
    copy.run()
    copy.assert_equal()


def test_a_new_store_does_not_wipe_the_history_of_another(copy, site):
    site.settings["results"] = {"database": "sqlite:///first.db", "publish_to": "sqlite:///dashboards.db"}
    copy.run()
    history = copy.assert_equal()
    site.settings["results"]["database"] = "sqlite:///second.db"
    report = site.run("2026-03-16")
    assert "drop impact_manifest" in report.copy_problem
    assert not report.succeeded
    assert copy.copied() == history
    copy.execute(lambda target: "DROP TABLE impact_manifest")
    copy.run("2026-03-16")
    copy.assert_equal()


def test_the_store_is_never_copied_onto_itself(copy, site):
    site.settings["results"] = {"publish_to": "warehouse"}
    copy.run()
    site.settings["results"] = {"publish_to": "sqlite:///./warehouse.db"}
    assert "is itself a results database" in site.run().copy_problem
    assert site.column("SELECT count(*) FROM impact_estimates") == [1]
    assert not sa.inspect(sa.create_engine(f"sqlite:///{site.path.parent}/warehouse.db")).has_table("impact_manifest")
