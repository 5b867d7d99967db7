"""Guided lessons: the built-in ones, and reading and running lesson files."""
