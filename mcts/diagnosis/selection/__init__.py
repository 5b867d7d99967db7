"""Which formula explains a program's choices. Start at `verdict.py`."""
