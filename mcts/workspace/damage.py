"""Opening a search that was stored damaged.

In the first release that had graphs, an exception or an interruption within a Python game with
chance could leave a wrong link in the graph. The search went on by that link, and was stored. The
link itself was not stored, so loading builds a sound graph, in which some of the stored iterations
are not the ones that selection would make, and a few are not possible at all.
"""

from collections.abc import Callable, Sequence

from games.protocol import Game
from mcts.custom.adapter import PythonGame
from mcts.errors import LabError
from mcts.history.stored_run import StoredRun, can_select_again, read_run
from mcts.rationing.allowance import current
from mcts.search.evaluator import Evaluator
from mcts.search.search import Search
from mcts.search.settings import Settings
from mcts_messages import Message

EvaluatorOf = Callable[[Game, Settings, str | None], tuple[Evaluator | None, str | None]]


def may_be_damaged(search: Search) -> bool:
    game = search.game
    return search.tree.is_graph and game.has_chance and isinstance(game, PythonGame)


def damage_in(searches: Sequence[Search]) -> list[str]:
    return [search.damage for search in searches if search.damage]


def read_doubtful_run(
    search: Search,
    run: StoredRun,
    max_nodes: int,
    evaluator: Callable[[], tuple[Evaluator | None, str | None]],
) -> None:
    """Like `read_run`, but damage is noted in the search, and is no error.

    Iterations that are possible stay as they were stored. Any others are searched again.
    """
    move, last = search.ply + 1, search.computed + run.length
    is_checked = can_select_again(search) and not search.damage
    if is_checked and _is_read(search, run, max_nodes, selects=True):
        return
    if _is_read(search, run, max_nodes, selects=False):
        if is_checked:
            search.damage = Message("files.stored_bad_choices", move=move)
        return
    search.damage = Message("files.stored_bad_iterations", move=move)
    while search.computed < last:
        current().check()
        if not search.advance(last, evaluator()[0], max_nodes):
            raise LabError("too_large", Message("files.too_many_nodes"))


def _is_read(search: Search, run: StoredRun, max_nodes: int, *, selects: bool) -> bool:
    """If not, the search is left as it was."""
    done = search.computed
    try:
        read_run(search, run, max_nodes, selects=selects)
    except LabError as error:
        if error.code != "damaged":
            raise
        search.truncate(done)
        return False
    return True
