"""With a KataGo network: the lead that the search expects, and the owner of each point."""

from typing_extensions import TypedDict

from games.protocol import TO_PLAY
from mcts.search.search import Search
from mcts.search.sources.estimates import LEAD, OWNERSHIP, Estimates
from mcts.search.tree import ROOT


class Ownership(TypedDict):
    """Means over the positions that the network has evaluated, or null if it has given none.

    `score_lead` is for the player to move. `ownership` is by cell: -1 is White, and 1 is Black.
    """

    iteration: int
    score_lead: float | None
    ownership: list[float] | None


def ownership(search: Search, at: int) -> Ownership:
    search.seek(at)
    estimates = search.rule(Estimates)
    (owned,) = estimates.means([ROOT], OWNERSHIP) if estimates else [None]
    return {
        "iteration": at,
        "score_lead": score_leads(search, [ROOT])[0],
        "ownership": None if owned is None else owned.tolist(),
    }


def score_leads(search: Search, nodes: list[int]) -> list[float | None]:
    """For the root's player to move, as the tree stands."""
    if not (estimates := search.rule(Estimates)):
        return [None] * len(nodes)
    sign = -1 if search.state[TO_PLAY] else 1
    return [None if lead is None else sign * float(lead) for lead in estimates.means(nodes, LEAD)]
