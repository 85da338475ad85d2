"""Where the study's own data, notebooks and manuscript are: inside an installed package, or at the top of a clone."""

import json
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
CLONE = None if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]
_ROOT = CLONE or _PACKAGE / "bundled"

DATA = _ROOT / "data"
NOTEBOOKS = _ROOT / "notebooks"
MANUSCRIPT = _ROOT / "docs" / "article"
COURSE = _ROOT / "docs" / "course"

# The study's notebooks. Any other file beside them is a reader's, whatever its name and though it copies a seal.
_STUDY = {
    "00_overview",
    "01_partial_protection",
    "02_networks_and_traffic",
    "03_experiment_1",
    "04_experiment_2",
    "05_algorithm_1",
    "06_blocking",
    "07_classes_and_full_protection",
    "08_is_the_simulator_right",
    "09_what_the_paper_left_unsaid",
    "10_verdicts",
    "11_germany50",
    "12_your_network",
    "13_fibre_cuts",
    "14_cost_of_protection",
    "15_a_better_policy",
    "16_shared_backups",
    "17_build_the_ilp",
    "18_build_the_simulator",
    "19_what_does_it_save",
    "20_further_checks",
}


def numbered_notebooks(folder: Path) -> list[Path]:
    """The study's notebooks in a folder, without a reader's copies of them or other notebooks beside them.

    Parameters
    ----------
    folder : pathlib.Path
        Such as `NOTEBOOKS`. If it holds none of the study's notebooks, all those named ``NN_*.ipynb`` count.

    Returns
    -------
    list of pathlib.Path
        In the order of their numbers.

    Examples
    --------
    >>> numbered_notebooks(NOTEBOOKS)[6].name
    '06_blocking.ipynb'
    """
    numbered = sorted(folder.glob("[0-9][0-9]_*.ipynb"))
    return [path for path in numbered if path.stem in _STUDY] or numbered


def title(notebook: Path) -> str:
    """A notebook's title, from its first heading.

    Parameters
    ----------
    notebook : pathlib.Path
        A file named ``NN_*.ipynb``.

    Returns
    -------
    str
        The heading without its number, or the rest of the file's name if there is no such heading.

    Examples
    --------
    >>> title(NOTEBOOKS / "16_shared_backups.ipynb")
    'Shared backups'
    """
    try:
        heading = "".join(json.loads(notebook.read_bytes())["cells"][0]["source"]).splitlines()[0]
    except (OSError, ValueError, LookupError, TypeError):
        heading = ""
    return heading.partition(". ")[2] or notebook.stem[3:]
