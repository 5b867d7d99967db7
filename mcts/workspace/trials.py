"""Keeping the searches that were run only to try a c, for the requests that soon follow.

The page asks for one such tree several times: for its cards, its overview and a hovered node. And
a c that the user keeps needs the very same search once more.
"""

from typing import NamedTuple
from weakref import ref

from mcts.rationing.allowance import current
from mcts.rationing.memory import bytes_held_by
from mcts.search.search import Search

MEMORY_SHARE = 0.25  # of a server's; a workspace that takes more with its trials keeps none


class _Trial(NamedTuple):
    original: "ref[Search]"  # the stored search, which it tries with another c
    search: Search


class Trials:
    """A workspace's latest two, since the overview asks for one while the next is being searched.

    Only a server keeps any, where a budget counts their memory. All but `clear` needs the
    workspace's lock.
    """

    def __init__(self) -> None:
        self._kept: list[_Trial] = []

    def find(self, original: Search, c: float, iterations: int) -> Search | None:
        tried = self._of(original)
        return next((x for x in tried if (x.settings.c, x.iterations) == (c, iterations)), None)

    def make_room(self) -> None:
        """Before another is searched, so that there are never three."""
        del self._kept[:-1]

    def keep(self, original: Search, trial: Search) -> None:
        self.make_room()
        self._kept.append(_Trial(ref(original), trial))
        memory = current().memory
        if not memory or bytes_held_by(trial.game) > MEMORY_SHARE * memory.usable:
            self.clear()

    def in_place_of(self, original: Search, restarted: Search) -> Search:
        """A trial that is the same search as `restarted`, or else that one itself.

        The trial's iterations become work done ahead, which counts once a run asks for it.
        """
        for trial in self._of(original):
            if (trial.settings, trial.seed) == (restarted.settings, restarted.seed):
                self.clear()
                trial.iterations, trial.warnings = 0, restarted.warnings
                return trial
        return restarted

    def clear(self) -> None:
        self._kept = []

    def _of(self, original: Search) -> list[Search]:
        return [each.search for each in reversed(self._kept) if each.original() is original]
