"""How a run is shared out: over time in slices, and over cores."""
