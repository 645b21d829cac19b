import pytest
import typer

from impact_ops.cli.options import comma_list, share


@pytest.mark.parametrize(
    ("typed", "fraction"),
    [("5%", 0.05), ("0.05", 0.05), ("0,05", 0.05), (" 1,1 % ", 0.011), ("-3%", -0.03), (0.2, 0.2)],
)
def test_a_share_is_a_percentage_or_a_fraction(typed, fraction):
    assert share(typed) == fraction


@pytest.mark.parametrize("typed", ["", "%", "five", "5%%", "5%,10%", "nan", "inf"])
def test_anything_else_is_no_share(typed):
    with pytest.raises(typer.BadParameter, match="Write it as 5% or"):
        share(typed)


@pytest.mark.parametrize(
    ("typed", "items"),
    [
        (None, []),
        (["a,b", "c"], ["a", "b", "c"]),
        (["a, b,"], ["a", "b"]),
        (["Portland, OR"], ["Portland, OR"]),
        (["a, Portland, OR,Portland"], ["a", "Portland, OR", "Portland"]),
        ([""], [""]),
    ],
)
def test_a_list_is_split_at_the_commas_that_are_in_no_name(typed, items):
    assert comma_list(typed, {"Portland", "Portland, OR"}.__contains__) == items
