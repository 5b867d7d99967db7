"""An exercise as a student gets it: a tree, what its next iteration is told, and the questions."""

from typing import Annotated, Any, Literal

from pydantic import Field
from typing_extensions import TypedDict

from games.protocol import Strict
from mcts.search.expressions import FormulaRecord, formula_record, read_expression
from mcts.teaching.growing import grow
from mcts.teaching.marking import Answer, Mark, explained
from mcts.teaching.questions import ExerciseQuestion, asked_on, verdicts_on
from mcts.teaching.tasks import Figure, Name
from mcts.teaching.trees import Kind, Node, Tree

Level = Annotated[int, Field(ge=1, le=3)]
TypedAnswers = Annotated[dict[Name, Answer], Field(max_length=200)]


class ExerciseRequest(Strict):
    kind: Kind
    seed: int | Figure | Annotated[str, Field(max_length=1000)] = Field(
        0, description="A number or any text. The same one always gives the same exercise."
    )
    level: Level = 1
    answers: TypedAnswers = Field(
        {}, description="By the questions' ids. Later questions follow them."
    )
    marks: Literal["none", "answered", "all"] = Field(
        "none", description="For which questions to give the mark and the right answer."
    )


class ExerciseNode(TypedDict):
    """`value_sum` is for `holder`. With Bellman backups a node has a `value` instead.

    A node without `visits` is an untried move. `estimate` is what evaluating it gives.
    """

    name: str
    parent: str | None
    visits: int | None
    holder: int
    value_sum: float | None
    value: float | None
    prior: float | None
    is_chance: bool
    probability: float | None
    reward: float | None
    estimate: float | None
    is_end: bool


class Exercise(TypedDict):
    """`params` and `search` make a `given_tree`, and `step` is the body of its first step.

    `result` is what the leaf gives: in UCT for the first player, and in PUCT for the player to move
    there. `questions` go as far as the answers so far have named the path.
    """

    kind: Kind
    level: int
    seed: str
    params: dict[str, Any]
    search: dict[str, Any]
    step: dict[str, Any]
    formula: FormulaRecord
    result: float | None
    nodes: list[ExerciseNode]
    questions: list[ExerciseQuestion]
    marks: dict[str, Mark]


def exercise(request: ExerciseRequest) -> Exercise:
    seed, answers = str(request.seed), request.answers
    tree = grow(request.kind, request.level, seed)
    asked = asked_on(tree, request.level, answers, is_whole=request.marks == "all")
    marks = {
        question["id"]: explained(task, *verdict)
        for (question, task, _), verdict in zip(asked, verdicts_on(asked, answers), strict=True)
        if request.marks == "all" or (request.marks == "answered" and question["id"] in answers)
    }
    is_bellman = tree.kind == "bellman"
    return {
        "kind": tree.kind,
        "level": request.level,
        "seed": seed,
        "params": tree.params(),
        "search": tree.search(),
        "step": {"outcome": [tree.drawn]} if is_bellman else {},
        "formula": formula_record(read_expression(tree.formula)),
        "result": None if is_bellman else tree.result,
        "nodes": [_record(tree, path) for path in tree.root.paths()],
        "questions": [each.question for each in asked],
        "marks": marks,
    }


def _record(tree: Tree, path: tuple[Node, ...]) -> ExerciseNode:
    node, depth, has_sums = path[-1], len(path) - 1, tree.kind != "bellman"
    return {
        "name": node.name,
        "parent": path[-2].name if depth else None,
        "visits": node.visits if node.is_in_tree else None,
        "holder": tree.holder(depth),
        "value_sum": tree.shown_sum(node, depth) if has_sums and node.is_in_tree else None,
        "value": round(tree.value(node), 9) if node.is_in_tree and not has_sums else None,
        "prior": node.prior,
        "is_chance": node.is_chance,
        "probability": node.chance,
        "reward": node.reward,
        "estimate": None if node.is_in_tree else node.estimate,
        "is_end": node.is_end,
    }
