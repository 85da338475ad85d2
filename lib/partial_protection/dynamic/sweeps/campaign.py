"""Compute runs, or recall them from a checkpoint, and return their table."""

import contextlib
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ... import inputs
from ..._support.progress import progress_bar
from ...errors import InputError
from ..runs import Run
from .checkpoints import Checkpoint
from .executors import as_finished, check_executor
from .table import checked_names, sweep_table
from .versions import CORRECTIONS, run_key


class Campaign:
    """Where runs like the given ones are computed and kept, and how their classes are named."""

    def __init__(
        self, runs: list[Run], executor: Any, checkpoint: Any, progress: bool, class_names: Mapping[int, str] | None
    ) -> None:
        check_executor(executor)
        if checkpoint is not None and runs[0].policy is not None:
            raise InputError(
                "checkpoint cannot go with policy: a stored run could not tell that your function changed."
            )
        self.executor, self.progress = executor, inputs.flag("progress", progress)
        self.names = checked_names(class_names, {size for run in runs for size in run.traffic.sizes})
        self.checkpoint = None if checkpoint is None else Checkpoint(checkpoint)

    def table(self, runs: list[Run], ratios: list[float]) -> pd.DataFrame:
        """A row for each run, recalled or simulated. A run knows only its minimums, so its ratio comes beside it."""
        keys = [run_key(run.identity()) for run in runs]
        distinct, ratio_of = dict(zip(keys, runs)), dict(zip(keys, map(float, ratios)))
        corrections = [version for version, fix in CORRECTIONS.items() if fix.affects(runs[0])]
        rows = self.checkpoint.recall(distinct, corrections) if self.checkpoint else {}
        missing = {key: run for key, run in distinct.items() if key not in rows}

        def so_far() -> pd.DataFrame:
            done = ((vars(run.traffic), ratio, rows[key]) for key, run, ratio in zip(keys, runs, ratios) if key in rows)
            return sweep_table(done, self.names)

        with (
            contextlib.closing(as_finished(missing, self.executor)) as finished,
            progress_bar(self.progress, total=len(distinct), initial=len(rows), unit="run") as bar,
        ):
            try:
                for key, row in finished:
                    rows[key] = row
                    if self.checkpoint:
                        self.checkpoint.keep(missing[key], row, {"ratio": ratio_of[key], "corrections": corrections})
                    bar.update()
            except Exception as error:
                vars(error)["finished"] = so_far()
                raise
        return so_far()
