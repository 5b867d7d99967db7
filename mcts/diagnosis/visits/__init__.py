"""How a program counts visits. Start at `fitting.py`."""
