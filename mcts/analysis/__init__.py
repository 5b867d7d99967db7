"""Questions about a search: which move leads, why, whether it is right, and what to show."""
