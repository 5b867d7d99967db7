"""Playing a user's class in Python: calling it, checking its answers, and random games."""
