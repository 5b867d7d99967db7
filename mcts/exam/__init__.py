"""Examining how another program plays, on positions whose answers are known."""
