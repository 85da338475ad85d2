"""With this folder on PYTHONPATH, every solve by HiGHS has the random seed $HIGHS_SEED, and may tie otherwise."""

import os

import highspy

_run = highspy.Highs.run


def run(self):
    self.setOptionValue("random_seed", int(os.environ["HIGHS_SEED"]))
    return _run(self)


if "HIGHS_SEED" in os.environ:
    highspy.Highs.run = run
