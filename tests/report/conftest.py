import copy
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
    return _copy(portfolio, tmp_path)


@pytest.fixture
def own_unlike(unlike, tmp_path):
    return _copy(unlike, tmp_path)


def _copy(original, folder):
    site = Site(shutil.copytree(original.path.parent, folder / "project"))
    site.settings = copy.deepcopy(original.settings)
    return site
