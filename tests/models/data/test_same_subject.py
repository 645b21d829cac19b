import pytest

from impact_ops import estimate_impact
from impact_ops.models.data.same_subject import named_alike
from tests.cli.workspace import START, wide_sales


@pytest.mark.parametrize(
    ("response", "metrics", "controls"),
    [
        ("Users", ["New users", "Engaged sessions", "Bounce rate", "Total revenue"], ["temperature", "price"]),
        ("boston_sales", ["BostonOrders"], ["denver_sales", "denver_orders", "sales"]),
        ("boston", ["boston spend"], ["new boston", "denver spend"]),
        ("sales_1", ["orders_1"], ["sales_2"]),
        ("Paid clicks", ["Paid impressions"], ["Organic clicks"]),
        (0, [], [1, 2]),
    ],
)
def test_only_metrics_of_the_same_thing_are_named_alike(response, metrics, controls):
    assert named_alike([response], [*controls, *metrics]) == metrics


@pytest.mark.parametrize("controls", [None, ["impressions"]])
def test_the_python_function_warns_of_them_unless_they_were_listed(controls):
    frame = wide_sales()[["a", "c"]].set_axis(["clicks", "impressions"], axis=1)
    findings = estimate_impact(frame, "clicks", START, controls=controls, draws=200).findings
    assert [one.status for one in findings if one.check == "related_controls"] == ["warning"] * (controls is None)
