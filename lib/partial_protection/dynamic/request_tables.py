"""Records as tables: the requests, and what became of each."""

import numpy as np
import pandas as pd

from ._engine.records import ACCEPTED, NO_PATH
from ._engine.route_table import RouteTable


def request_table(records: np.ndarray, pairs: list[tuple]) -> pd.DataFrame:
    ends = pd.DataFrame(pairs, columns=["source", "target"], dtype=object).iloc[records["pair"]]
    if len({type(source) for source, _ in pairs}) == 1:  # mixed names stay as they are: 1 must not become 1.0
        ends = ends.infer_objects()
    return ends.reset_index(drop=True).assign(bandwidth=records["bandwidth"].astype(int))


def decision_table(records: np.ndarray, routes: RouteTable, backup_field: str, own_minimums: bool) -> pd.DataFrame:
    """Records with the columns of a design's table. A missing path is (), on wavelength 0."""
    table = request_table(records, routes.pairs)
    accepted = records["outcome"] == ACCEPTED
    for role, present in ("primary", accepted), ("backup", accepted & (records["backup"] != NO_PATH)):
        paths = [routes.paths[row] if there else () for row, there in zip(records[role].tolist(), present)]
        table[f"{role}_path"] = pd.Series(paths, dtype=object)
        table[f"{role}_wavelength"] = np.where(present, records[f"{role}_wavelength"].astype(int) + 1, 0)
    table["backup_bandwidth"] = records[backup_field].astype(int)
    if own_minimums:
        table["minimum_backup"] = records["minimum"].astype(int)
    return table
