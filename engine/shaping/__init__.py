"""Making and changing a lowpass: edits of the grid, nudges, families, free parameters and their optimisation."""
