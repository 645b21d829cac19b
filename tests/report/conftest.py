import shutil

import pytest

from tests.cli.conftest import cli, workspace  # noqa: F401
from tests.conftest import Site
from tests.report import unlike as unlike_campaigns
from tests.report.portfolio import fill


@pytest.fixture(scope="session")
def portfolio(tmp_path_factory):
    """For reading only."""
    return fill(Site(tmp_path_factory.mktemp("portfolio")))


@pytest.fixture(scope="session")
def unlike(tmp_path_factory):
    """For reading only."""
    return unlike_campaigns.fill(Site(tmp_path_factory.mktemp("unlike")))


@pytest.fixture
def own_portfolio(portfolio, tmp_path):
    """A copy that a test may change."""
    site = Site(shutil.copytree(portfolio.path.parent, tmp_path / "portfolio"))
    site.settings = portfolio.settings
    return site
