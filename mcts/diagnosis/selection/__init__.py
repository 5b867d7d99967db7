"""Which formula explains a program's choices among children. Start at `judging.py`.

A child's score is taken to be a value plus an exploration bonus. An explanation of the choices
has two parts: an `Aim`, which says whose values the program maximises, and a `Formula`.

What is tried:     `known_terms.py`, `forms.py`, `aims.py`, `finished.py`, `exemptions.py`
In which order:    `hypotheses.py`
How it is tested:  `choices.py`, `figures.py`, `scores.py`, `narrowing.py`, `fitting.py`
What is then said: `description.py`, `faults.py`, `unexplained.py`
"""
