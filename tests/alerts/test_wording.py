"""What alerts say where the verdict's name alone would mislead."""

import pytest

from impact_ops.alerts import wording
from impact_ops.alerts.interpretation import Interpretation
from impact_ops.alerts.quantities import amount, percent, ratio
from tests.alerts.test_advice import estimate

FALL_NOT_WATCHED = {"result": "harms", "stage": "running", "verdict": "inconclusive", "settings": {"direction": "lift"}}


@pytest.mark.parametrize(
    ("keys", "title", "sentence"),
    [
        ({"kind": "go_dark"}, "a drop with the spend off", "a go-dark test, ended on 2026-03-15 with a drop of 10.0%"),
        ({"kind": "cut", "result": "harms"}, "a lift with less spend", "with less spend the markets did better"),
        ({"better": "lower"}, "a drop (good news)", "lower is better here"),
        ({"better": "lower", "result": "harms"}, "a lift (bad news)", "That is bad news"),
        ({"kind": "amount", "spend": 66_000, "margin": 0.4}, "a lift (does not pay)", "it takes 2.50 to break even"),
        ({"result": "too small"}, "a change of +3.0%, too small to matter", "rule out a change of 8%"),
        (FALL_NOT_WATCHED, "no lift, but signs of a fall of 10.0%", "Only a lift was watched for"),
        ({"result": "noisy", "first_signal": 1, "first_signal_time": "2026-03-04"}, "no clear result", "04 has faded"),
        ({"roas_reason": "Spend did not clearly change."}, "a lift", "Spend did not clearly change."),
        ({"grade": "poor"}, "a lift (poor evidence)", "do not act on this alone"),
    ],
)
def test_the_title_and_the_first_three_lines_tell_the_result(keys, title, sentence):
    message = wording.final(estimate(**keys), [], None)
    assert message.title == f"tv: final result, {title}"
    assert sentence in " ".join(message.text.split("\n")[:3])


def test_a_correction_gives_the_old_figures_and_the_new():
    announced = {"relative_effect": 0.39, "cumulative_effect": 39_000.0, "roas": 9.75}
    text = wording.correction(estimate(kind="amount", unit="EUR"), [], announced).text
    assert (
        "the change from +39.0% to +10.0%, the effect from +39,000 to +10,000 EUR, the return from 9.75 to 2.50."
        in text
    )


def test_a_name_with_a_comma_stays_one_market():
    names = ["Portland, OR", "Reno", "Washington, DC"]
    assert Interpretation(estimate(treated=", ".join(names), settings={"treated": names})).treated == names


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (amount(1234.5678), "1,235"),
        (amount(0.021876, beside=0.00003), "0.021876"),
        (amount(1e-12), "1e-12"),
        (percent(-1e-6), "+0.00%"),
        (ratio(0.0334), "0.033"),
    ],
)
def test_numbers_keep_the_digits_that_matter(text, expected):
    assert text == expected
