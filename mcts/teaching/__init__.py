"""Questions about an iteration and their marking: for predictions, practice and homework."""
