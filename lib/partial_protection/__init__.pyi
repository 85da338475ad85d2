from . import core as core
from . import dynamic as dynamic
from . import errors as errors
from . import failures as failures
from . import inputs as inputs
from . import paper
from . import plots as plots
from . import resources as resources
from . import routes as routes
from . import static as static
from . import study as study
from . import theory as theory
from .dynamic import (
    Decision,
    Simulation,
    algorithm_1,
    compiled_policy,
    load_at_blocking,
    load_runs,
    random_trace,
    replay,
    simulate,
    summarize,
    sweep,
)
from .dynamic.intervals import paired_difference
from .errors import Infeasible, InputError, InputWarning, OutOfTime
from .failures import availability, cut, single_cuts
from .files.demands import read_demands
from .files.export import export_table
from .files.network import read_network
from .files.saving import load_design, save_design
from .graph import Cable
from .routes import candidate_routes
from .static import Design, check, design

__version__: str

__all__ = [
    "Cable",
    "Decision",
    "Design",
    "Infeasible",
    "InputError",
    "InputWarning",
    "OutOfTime",
    "Simulation",
    "algorithm_1",
    "availability",
    "candidate_routes",
    "check",
    "compiled_policy",
    "cut",
    "design",
    "export_table",
    "load_at_blocking",
    "load_design",
    "load_runs",
    "paired_difference",
    "paper",
    "random_trace",
    "read_demands",
    "read_network",
    "replay",
    "save_design",
    "simulate",
    "single_cuts",
    "summarize",
    "sweep",
]
