"""Environments with `reset` and `step`: Gymnasium's, and a user's own."""
