import os
import subprocess
import sys

from impact_ops import estimate_impact
from impact_ops.models.warmup import compile_chain_kernels, compile_kernels
from tests.models.markets import markets

SECOND_PROCESS = """
from numba.core import event
from numba.core.runtime import rtsys

from impact_ops import estimate_impact
from impact_ops.kernels import levels, residuals
from impact_ops.kernels.sampler import KEEP
from impact_ops.models.warmup import compile_kernels
from markets import markets

compile_kernels()
assert levels.smoothed_levels.signatures and residuals.running_errors.signatures, "the placebos were left out"

shapes = [
    (5, {}),
    (0, {"preset": "r"}),
    (1, {"trend": "linear", "seasons": [7, {"period": 30.5, "harmonics": 2}], "holidays": "US"}),
    (3, {"preset": "r", "regression": "dynamic"}),
    (30, {"preset": "r", "shrinkage": "horseshoe", "lags": 1}),
    (30, {"preset": "r"}),
]
with event.install_recorder("numba:compile") as compiled:
    for controls, model in shapes:
        result = estimate_impact(markets(controls=controls), "y", "2026-05-01", model=model, draws=100)
        result.components(draws=48)

allocations = []
for draws in (10, 1000):
    before = rtsys.get_allocation_stats().alloc
    result._method.fit.chains._advance(KEEP, draws, 2)
    allocations.append(rtsys.get_allocation_stats().alloc - before)
print(len(compiled.buffer), *allocations)
"""


def test_a_second_process_compiles_nothing_for_any_shape_and_draws_allocate_nothing(pytestconfig):
    compile_kernels()
    compile_chain_kernels()
    # No run needs the smoother, so it is compiled when components are first asked for.
    estimate_impact(markets(), "y", "2026-05-01", draws=100).components(draws=48)
    folders = [pytestconfig.rootpath, pytestconfig.rootpath / "tests" / "models"]
    environment = {**os.environ, "NUMBA_NRT_STATS": "1", "PYTHONPATH": os.pathsep.join(map(str, folders))}
    output = subprocess.run([sys.executable, "-c", SECOND_PROCESS], env=environment, capture_output=True, text=True)
    assert output.returncode == 0, output.stderr
    compilations, for_few_draws, for_many_draws = map(int, output.stdout.split())
    assert compilations == 0
    assert 0 < for_few_draws == for_many_draws  # the arguments are wrapped once per call
