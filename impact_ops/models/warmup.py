"""Compiles the kernels ahead of their first use."""

import numpy as np
import pandas as pd

from impact_ops.models.data.from_frame import lay_out
from impact_ops.models.inference.analysis import analyse
from impact_ops.models.settings.analysis import AnalysisSettings


def compile_kernels(method: str = "bsts") -> None:
    """Compiles a method's kernels with a small fit. That takes up to a minute, once on each machine."""
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 4)), columns=list("yabc"))
    analyse(lay_out(frame, "y", start=25), AnalysisSettings(method=method, draws=100))


def compile_panel_kernels() -> None:
    compile_kernels("transfer")
