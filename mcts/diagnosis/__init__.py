"""Working out what another program's search does, and judging it. Start at `diagnosis.py`."""
