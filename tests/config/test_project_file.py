"""impact.yml as people save it, and its schema."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

from impact_ops import InputError
from impact_ops.config import load_project
from impact_ops.config.document import parse_document
from impact_ops.config.schema import project_schema

FILE = """\
# Größe
sources:
  2026: {table: sales, time: date, series: geo, value: sales}
campaigns:
  - id: Zürich
    source: 2026
    treated: [NO, 007, 1.10, on, 1e3, 12:30]
    start: 2026-03-13
    model: {holidays: NO, seasons: 7, dynamic_controls: [7], priors: {level_sd: 0.1, inclusion: {7: 0.5}}}
"""
ROOT = Path(__file__).parents[2]


@pytest.fixture
def load(tmp_path):
    def call(text, encoding="utf-8"):
        (tmp_path / "impact.yml").write_bytes(text.encode(encoding))
        return load_project(tmp_path / "impact.yml").campaigns[0]

    return call


def test_names_stay_as_they_are_written(load):
    campaign = load(FILE)
    assert campaign.treated == ("NO", "007", "1.10", "on", "1e3", "12:30")
    assert (campaign.model.holidays[0].country, campaign.model.priors.inclusion) == ("NO", {"7": 0.5})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_each_encoding_gives_the_same_campaign(load, encoding):
    assert load(FILE.replace("\n", "\r\n"), encoding) == load(FILE)


def test_another_code_page_may_hold_comments_but_not_names(load):
    plain = FILE.replace("Zürich", "tv").replace("Größe", "Продажи по городам и регионам")
    assert load(plain, "cp1251").id == "tv"
    with pytest.raises(InputError, match="Save the file as UTF-8") as refusal:
        load(plain.replace("tv", "весна"), "cp1251")
    assert "весна" not in str(refusal.value)


@pytest.mark.parametrize("date", ["13/03/2026", "3/13/2026", "13.3.2026", "2026/03/13", "13 Mar 2026", "2026-3-13"])
def test_a_date_that_has_one_reading_is_taken(load, date):
    assert load(FILE.replace("2026-03-13", date)) == load(FILE)


@pytest.mark.parametrize(("date", "words"), [("03/04/2026", "2026-03-04 or 2026-04-03"), ("26-03-13", "2013-03-26 or")])
def test_a_date_that_has_two_is_not(load, date, words):
    assert f"start: {date!r} could be {words}" in load(FILE.replace("2026-03-13", date)).problem


def test_a_markdown_fence_is_named(load):
    with pytest.raises(InputError, match="Line 1 holds a Markdown fence"):
        load(f"```yaml\n{FILE}```\n")


def problems(document):
    as_an_editor_sees_it = json.loads(json.dumps(document, default=str))
    return [
        error.message for error in jsonschema.Draft202012Validator(project_schema()).iter_errors(as_an_editor_sees_it)
    ]


def test_the_schema_takes_the_templates_and_the_manuals_examples():
    texts = [path.read_text("utf-8") for path in (ROOT / "impact_ops" / "cli" / "templates").glob("*.yml")]
    for page in (ROOT / "README.md", ROOT / "docs" / "project-file.md"):
        texts += [
            block for block in re.findall(r"(?s)```yaml\n(.*?) *```", page.read_text("utf-8")) if "sources:" in block
        ]
    assert len(texts) >= 3
    assert [problem for text in texts for problem in problems(yaml.safe_load(text))] == []
    assert (
        problems(
            parse_document(FILE.replace("2026:", "a:").replace(": 2026\n", ": a\n").replace("[7]", "[b]").encode(), "")
        )
        == []
    )


@pytest.mark.parametrize(
    ("right", "wrong"), [("treated", "traeted"), ("seasons: 7", "trend: lineal"), ("level_sd: 0.1", "level_sd: wide")]
)
def test_the_schema_finds_mistakes(right, wrong):
    text = "campaigns: [{id: a, source: b, treated: c, start: d, model: {seasons: 7, priors: {level_sd: 0.1}}}]"
    assert not problems(yaml.safe_load(text))
    assert problems(yaml.safe_load(text.replace(right, wrong)))


def test_the_schema_describes_every_key_and_names_no_address():
    schema = project_schema()
    jsonschema.Draft202012Validator.check_schema(schema)
    for block in (schema, *schema["$defs"].values()):
        for key, form in block["properties"].items():
            assert all(one.keys() & {"type", "$ref", "const", "anyOf"} for one in form.get("anyOf", [form])), key
    assert "outside monitor" in schema["properties"]["heartbeat"]["description"]
    assert "http" not in json.dumps(schema)


@pytest.mark.parametrize(("date", "iso"), [("25.02.2026", "2026-02-25"), ("02.03.2026", "2026-03-02")])
def test_a_date_with_dots_has_its_day_first(load, date, iso):
    assert str(load(FILE.replace("2026-03-13", date)).start) == iso


def test_no_break_spaces_are_spaces_except_between_quotes(load):
    plain = FILE.replace("Zürich", "spring tv")
    assert load(plain.replace(" ", "\N{NO-BREAK SPACE}")) == load(plain)
    assert parse_document("sql: replace(x, '\xa0',\xa0'')".encode(), "") == {"sql": "replace(x, '\xa0', '')"}
