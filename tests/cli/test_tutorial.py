"""The tutorial, run as it is written. `make tutorial` writes what it prints now into the page."""

import os
import re
import shlex
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "tutorial.md"
BLOCK = re.compile(r"(?s)```(\w+)\n(.*?)```")
FIGURE = re.compile(r"\d{4}-\d\d-\d\d|(\d+(?:,\d{3})*(?:\.\d+)?)")


def tidy(text):
    """Without the padding of a wide terminal."""
    lines = [line.rstrip() for line in text.strip("\n").splitlines()]
    return "".join(f"{line}\n" for line in lines)


def assert_alike(shown, printed):
    """Words and dates are the same. A figure may differ as it does between machines: by 1%, or in its last digit."""

    def wording(text):
        return FIGURE.sub(lambda found: "#" if found[1] else found[0], text).replace("─", "").split()

    hint = f"The tutorial is stale; run `make tutorial`. It now prints:\n{printed}"
    assert wording(shown) == wording(printed), hint
    for old, new in zip(*(filter(None, FIGURE.findall(text)) for text in (shown, printed)), strict=True):
        last_digit = 1.01 * 10 ** -len(old.partition(".")[2]) * ("." in old)
        assert float(new.replace(",", "")) == pytest.approx(float(old.replace(",", "")), 0.01, last_digit), hint


def test_the_tutorial(cli, workspace):
    printed, refreshing = [], os.environ.get("REFRESH_TUTORIAL")

    def follow(found):
        language, block = found.groups()
        if language == "python":
            exec(block, {})
        elif language == "sh":
            answers = [cli(*shlex.split(line)[1:]) for line in block.splitlines()]
            assert [answer.code for answer in answers] == [0] * len(answers), answers
            printed[:] = [answer.out for answer in answers]
        elif language == "diff":
            assert block[1:] in workspace.config.read_text()
            workspace.config.write_text(workspace.config.read_text().replace(block[1:], ""))
        else:
            project = language == "yaml" and re.sub(r"(?m)(^| +)#.*$", "", workspace.config.read_text())
            now = tidy(re.sub(r"\n+", "\n", project) if project else "".join(printed))
            if refreshing:
                return f"```{language}\n{now}```"
            assert_alike(block, now)
        return found[0]

    page = BLOCK.sub(follow, PAGE.read_text("utf-8"))
    if refreshing:
        PAGE.write_text(page, "utf-8")
    [row] = cli("status", "--format", "json").json
    assert (row["verdict"], row["finished"]) == ("lift", True)
    assert row["roas_lower"] < 0.625 < row["roas_upper"]
    assert "Promised" in Path("report.html").read_text("utf-8")
    assert "Power by lift" in Path("design.html").read_text("utf-8")


@pytest.mark.parametrize("stale", ["lift 6.1% of 1,200 on 2015-03-01", "lift 5.1% of 1,300 on 2015-03-01", "drop"])
def test_a_stale_figure_is_noticed(stale):
    now = "lift 5.1% of 1,200 on 2015-03-01"
    assert_alike("lift 5.2% of 1,203 on 2015-03-01", now)
    with pytest.raises(AssertionError, match="stale"):
        assert_alike(stale, now)
