"""What each visit adds to a value sum: whose return, and by which rule. Start at `fitting.py`."""
