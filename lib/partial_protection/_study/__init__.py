"""The parts of `study`: showing a result, keeping it, and recording what made it."""
