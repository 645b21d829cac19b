"""The generated pages of the manual."""

import inspect
import re

import pytest
import sqlalchemy as sa

import impact_ops
from impact_ops.warehouse.store import migrations
from reference import constants
from reference.pages import DOCS, pages


@pytest.fixture(scope="module")
def generated():
    return pages()


def section(page, title):
    return page.split(f"\n## {title}\n")[1].split("\n## ")[0]


def test_they_are_current(generated):
    stale = [name for name, text in generated.items() if (DOCS / name).read_text("utf-8") != text]
    assert stale == [], "Run make docs."


@pytest.mark.parametrize("name", [name for name in impact_ops.__all__ if name.islower()])
def test_each_function_explains_every_argument(generated, name):
    text = section(generated["functions.md"], name).split("```")[-1]
    arguments = inspect.signature(getattr(impact_ops, name)).parameters
    assert [one for one in arguments if f"`{one}`" not in text and one not in ("frame", "options")] == []


def test_the_data_dictionary_has_every_column_that_the_migrations_make(generated):
    page = generated["tables.md"]
    with sa.create_engine("sqlite://", poolclass=sa.NullPool).begin() as connection:
        migrations.upgrade(connection, None)
        database = sa.inspect(connection)
        names = [*database.get_table_names(), *database.get_view_names()]
        actual = {name: {column["name"] for column in database.get_columns(name)} for name in names}
    described = {}
    for name in re.findall(r"(?m)^## (impact_\w+)", page):
        rows = re.findall(r"(?m)^\| \**`(\w+)`\** \| (\w+)", section(page, name))
        described[name] = {column for column, _ in rows}
        described[name] |= {column + end for column, kind in rows if kind == "interval" for end in ("_lower", "_upper")}
    described["impact_latest"] |= described["impact_estimates"] - {"settings"}
    own = re.findall(r"`(\w+)`", section(page, "The pipeline's own tables"))
    assert described == {name: columns for name, columns in actual.items() if name not in own}


def test_a_constant_takes_the_comment_above_it_or_beside_it():
    source = "# More is\n# wider.\n_A, B = 1, 2.5\n_C = (1, 1e-3)  # in days\n_D = 3\n_NAME = 'x'  # no number\n"
    found = [(names, value, comment.strip()) for names, value, comment in constants.commented_numbers(source)]
    assert found == [(["_A", "B"], "1, 2.5", "More is wider."), (["_C"], "(1, 1e-3)", "in days")]


def test_each_constant_with_a_note_on_how_it_was_chosen_exists(generated):
    assert [name for name in constants.CHOSEN if f"| `{name}`" not in generated["constants.md"]] == []
