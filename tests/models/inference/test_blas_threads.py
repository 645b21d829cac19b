import pandas as pd
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from benchmarks.panels import births
from impact_ops import estimate_impact
from impact_ops.models.inference.blas_threads import one_blas_thread


def threads():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


@pytest.mark.parametrize("method", ["bsts", "synthetic", "transfer"])
def test_the_number_of_threads_changes_no_digit(method):
    frame, points = births().loc["1985-01-07":"1986-03-17"], []
    for count in (1, 2):
        with threadpool_limits(count):
            points.append(estimate_impact(frame, frame.columns[3], frame.index[-28], method=method).points)
    pd.testing.assert_frame_equal(*points, check_exact=True)


def test_the_last_to_leave_restores_the_users_threads():
    first, second = one_blas_thread(), one_blas_thread()
    with threadpool_limits(2):
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        assert threads() == {1}
        second.__exit__(None, None, None)
        assert threads() == {2}
