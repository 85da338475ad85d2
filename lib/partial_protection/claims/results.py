"""The saved results on which the claims are judged: this run's, or those in a given folder."""

import os
from pathlib import Path

import pandas as pd

from .. import study
from ..errors import InputError

#: A folder of results, or None for those of this run.
Folder = str | os.PathLike[str] | None

READINGS = {"study": "the study's reading", "defaults": "the library's defaults", "explanation": "the explanation"}

# The notebook that saves each result.
_MAKERS = {
    "03": ["experiment_1", "experiment_1_checks"],
    "04": ["experiment_2"],
    "06": ["campaign"],
    "09": ["campaign_defaults", "campaign_explanation", "class_runs_explanation", "load_axis", "load_axis_defaults"],
}


def read(figures: Folder, name: str) -> pd.DataFrame:
    if figures is None:
        return study.read_numbers(name)
    if is_missing(figures, name):
        raise InputError(f"{Path(figures, f'{name}.csv')} is missing. Run notebook {_maker(name)} first.")
    return pd.read_csv(Path(figures, f"{name}.csv"))


def is_missing(figures: Folder, name: str) -> bool:
    """Whether a folder lacks a result, as those of earlier releases may. This run must have them all."""
    return figures is not None and not Path(figures, f"{name}.csv").is_file()


def simulated(figures: Folder, name: str, reading: str) -> pd.DataFrame:
    """A table simulated under one reading: NAME is the study's, and NAME_defaults or NAME_explanation lies beside it.

    The first release of the notebooks ran only the defaults, and saved them as NAME.
    """
    own_name = name if reading == "study" else f"{name}_{reading}"
    first_release = reading == "defaults" and is_missing(figures, own_name)
    table = read(figures, name if first_release else own_name)
    if (reading == "study") != ("study" in set(table.get("reading", []))):
        raise InputError(f"There is no {name} under {READINGS[reading]}. Run notebook {_maker(own_name)} first.")
    return table


def _maker(name: str) -> str:
    return next((notebook for notebook, names in _MAKERS.items() if name in names), "10")
