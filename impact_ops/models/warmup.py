"""Compiles the kernels ahead of their first use."""

import numpy as np
import pandas as pd

from impact_ops.models.data.from_frame import lay_out
from impact_ops.models.inference.analysis import analyse
from impact_ops.models.settings.analysis import AnalysisSettings


def compile_kernels(method: str = "bsts", **model: str) -> None:
    """Compiles a method's kernels with a small fit. That takes up to a minute, once on each machine."""
    # The series are positive, since only amounts have placebos, and these have kernels of their own.
    frame = pd.DataFrame(np.random.default_rng(0).normal(10, size=(30, 4)), columns=list("yabc"))
    analyse(lay_out(frame, "y", start=25), AnalysisSettings.parse({"method": method, "model": model, "draws": 100}))


def compile_chain_kernels() -> None:
    """Compiles the Markov chains, which the default model seldom needs."""
    compile_kernels(preset="r")


def compile_panel_kernels() -> None:
    compile_kernels("transfer")
