"""Opening stored work with its game read as it was when the work began.

One class of the user's can be read in several ways: a later release may have corrected the
reading, and a slow class is measured only as far as time allows. An adapter lists its other
readings in `own_readings`. The fingerprint in the stored work tells which it was made with.
"""

from functools import lru_cache

from mcts.custom.fingerprints import edition_of, fingerprint_of, read_marks
from mcts.custom.patience import cuts_of


def reading_for(source: type, stored: str | None) -> type | None:
    """The class that has the rules of a stored fingerprint: this one, another reading, or none."""
    if fingerprint_of(source).has_rules(stored):
        return source
    edition, cuts = read_marks(stored or "")
    for kind in (source, *getattr(source, "own_readings", ())):
        if stored and edition_of(kind) == edition:
            is_measured = kind is source and cuts_of(source) == cuts
            reading = kind if is_measured else _cut_at(kind, tuple(cuts.items()))
            if fingerprint_of(reading).has_rules(stored):
                return reading
    return None


def misreadings(reading: type) -> list[str]:
    """Warnings for work that is kept in a reading which is now known to be wrong."""
    return list(getattr(reading, "own_misreadings", list)())


@lru_cache(64)
def _cut_at(kind: type, cuts: tuple[tuple[str, int], ...]) -> type:
    return type(kind.__name__, (kind,), {"own_cuts": dict(cuts)})
