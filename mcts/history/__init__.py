"""Going back: step records, events, and the stored form of a run."""
