"""Telling a given tree's next step its result, or which outcomes it draws."""

from collections.abc import Iterator
from contextlib import contextmanager

from typing_extensions import TypedDict

from games.protocol import CHANCE, TO_PLAY
from mcts.errors import LabError
from mcts.search.paths import path_of
from mcts.search.search import Search
from mcts.search.sources.given import Given, Told
from mcts.validation import listed, shown
from mcts.workspace.inputs import Step
from mcts.workspace.locks import FairLock
from mcts_messages import Message

LISTED_DRAWS, LISTED_NAMES = 4, 50


class GivenFacts(TypedDict):
    """`evaluates` is set if it has values or priors, as if from a network.

    `results_for` is the player whose results are listed and told. `outcomes` names some of what
    the first few draws of a descent can give.
    """

    evaluates: bool
    results_for: int
    outcomes: list[list[str]]


def given_facts(search: Search) -> GivenFacts | None:
    if not (given := search.rule(Given)):
        return None
    nodes = given.given.nodes
    names = (
        dict.fromkeys(nodes[child].name for number in level for child in nodes[number].children)
        for level, _ in zip(given.chance_levels(), range(LISTED_DRAWS), strict=False)
    )
    return {
        "evaluates": bool(given.given.words & {"value", "prior"}),
        "results_for": nodes[0].turn,
        "outcomes": [list(level)[:LISTED_NAMES] for level in names],
    }


def told_in(search: Search, after: int = 0, until: float = float("inf")) -> list[Told]:
    given = search.rule(Given)
    return [each for at, each in given.told.items() if after < at <= until] if given else []


def tell(search: Search, told: list[Told]) -> None:
    if told:
        _given(search, "result").tell(told)


@contextmanager
def telling(search: Search, request: Step, lock: FairLock) -> Iterator[None]:
    """Around a step. If that fails, the search forgets what it was told."""
    outcomes = request.outcome if isinstance(request.outcome, list) else [request.outcome]
    told = Told(iteration=search.iterations + 1, result=request.result, outcomes=outcomes)
    if request.result is None and outcomes.count(None) == len(outcomes):
        yield
        return
    given = _given(search, "outcome" if request.result is None else "result")
    _require_possible(search, given, told)
    before = given.told.get(told.iteration, Told(iteration=told.iteration))
    with lock:
        search.truncate(search.iterations)
        given.tell([told])
    try:
        yield
    except BaseException:
        with lock.held:
            search.truncate(search.iterations)
            given.tell([before])
        raise


def require_drawn(search: Search, request: Step) -> None:
    """After a step's descent, which alone shows what chance nodes it comes to."""
    if request.outcome is None:
        return
    path = path_of(search.tree, search.iterations + 1)
    actions = search.tree.nodes["action"][path[1:]].tolist()
    steps = zip(search.states_along(path), actions, strict=False)
    draws = ((state, action) for state, action in steps if state[TO_PLAY] == CHANCE)
    for wanted in request.outcome if isinstance(request.outcome, list) else [request.outcome]:
        state, action = next(draws, (None, 0))
        if wanted is None:
            continue
        if state is None:
            message = Message("given.no_chance_node", outcome=shown(wanted))
            raise LabError("invalid_value", message, "outcome")
        names = search.game.names(state, list(search.game.outcomes(state)))
        if wanted not in (action, names[action]):
            message = Message(
                "given.no_such_outcome", outcomes=listed(names), outcome=shown(wanted)
            )
            raise LabError("invalid_value", message, "outcome")


def _given(search: Search, field: str) -> Given:
    if not (given := search.rule(Given)):
        message = Message("given.cannot_be_told")
        raise LabError("invalid_value", message, field)
    return given


def _require_possible(search: Search, given: Given, told: Told) -> None:
    if told.result is not None:
        if search.settings.evaluator == "network":
            message = Message("given.network_gives_results")
            raise LabError("invalid_value", message, "result")
        low, high = given.given.result_range
        if not low <= told.result <= high:
            message = Message(
                "given.told_result_range",
                low=f"{low:,}",
                high=f"{high:,}",
                result=f"{told.result:g}",
            )
            raise LabError("out_of_range", message, "result")
    if (first := search.batch_of(told.iteration)[0]) != told.iteration:
        message = Message("given.result_of_batch", iteration=told.iteration, first=first)
        raise LabError("invalid_value", message, "outcome" if told.result is None else "result")
