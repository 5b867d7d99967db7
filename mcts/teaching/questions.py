"""The questions of an exercise: one whole iteration, along the path that the student takes."""

from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from typing_extensions import TypedDict

from mcts.teaching.marking import Answer, Verdict, judge, number_in
from mcts.teaching.tasks import (
    ChoiceTask,
    Mistake,
    PickTask,
    ScoreTask,
    SumTask,
    SwitchingTask,
    Task,
    ValueTask,
    VisitsTask,
    Weighted,
)
from mcts.teaching.trees import ROOT, Node, Tree

Answers = Mapping[str, Answer]
Path = list[Node]
QuestionKind = Literal["score", "choice", "new_node", "visits", "value_sum", "value", "switching_c"]
NEW_NODE: QuestionKind = "new_node"


class ExerciseQuestion(TypedDict):
    """`id` names its answer. It is about `node`, and is asked with the others of its `part`.

    The answer is one of the `options` if there are any, and otherwise a number.
    """

    id: str
    kind: QuestionKind
    part: str
    node: str
    options: list[str]


class Asked(NamedTuple):
    """`carried` is the same task with the student's own earlier figures in it."""

    question: ExerciseQuestion
    task: Task
    carried: tuple[Task, ...] = ()


def named(what: str, node: str) -> str:
    """The name of a question or of a part. Hand-ins hold these, so they must stay as they are."""
    return f"{what} {node}"


def _question(
    kind: QuestionKind, part: str, node: str, options: list[str] | None = None
) -> ExerciseQuestion:
    id = kind if kind in (NEW_NODE, "switching_c") else named(kind, node)
    return {"id": id, "kind": kind, "part": part, "node": node, "options": options or []}


def asked_on(tree: Tree, level: int, answers: Answers, is_whole: bool) -> list[Asked]:
    """A question about a node would give away that the path leads there.

    So unless the list `is_whole`, it stops where the student has not yet named the next node, and
    ends with the questions that are the same on any path. A whole one goes on by the right path.
    """
    asked, path, is_named = list[Asked](), [tree.root], True
    while tree.is_choice(node := path[-1]) or node.is_chance:
        if node.is_chance:
            path.append(node.children[tree.drawn])
            continue
        choice = tree.choice(node)
        if is_named or is_whole:
            asked += _selection(node, choice, answers)
        picked = answers.get(named("choice", node.name))
        is_named = is_named and picked in choice.children
        name = picked if picked in choice.children else choice.right()[0]
        path.append(next(child for child in node.children if child.name == name))
    if tree.kind != "puct":  # in which the last choice is the leaf
        untried = {
            each[-1].name: list(each) for each in tree.root.paths() if not each[-1].is_in_tree
        }
        first = next(child.name for child in path[-1].children if not child.is_in_tree)
        question = _question(NEW_NODE, "expand", ROOT, list(untried))
        asked.append(Asked(question, PickTask(known=first)))
        added = answers.get(NEW_NODE)
        is_named = is_named and added in untried
        path = untried[str(added) if added in untried else first]
    backup = _recomputing(tree, path, answers) if tree.kind == "bellman" else _adding(tree, path)
    asked += [each for each in backup if is_named or is_whole or each.question["node"] == ROOT]
    if level > 1:
        task = SwitchingTask(children=list(tree.choice(tree.root).children.values()))
        asked.append(Asked(_question("switching_c", "switching_c", ROOT), task))
    return asked


def _selection(node: Node, choice: ChoiceTask, answers: Answers) -> Iterator[Asked]:
    part, own = named("select", node.name), dict[str, ScoreTask]()
    for name, score in choice.children.items():
        question = _question("score", part, name)
        yield Asked(question, score)
        typed = _figure(answers.get(question["id"]))
        own[name] = score if typed is None else ScoreTask(known=typed)
    yield Asked(
        _question("choice", part, node.name, list(own)), choice, (ChoiceTask(children=own),)
    )


def _figure(answer: Answer) -> float | None:
    return number_in(answer) if isinstance(answer, int | float) else None


def _visits(node: Node) -> Asked:
    return Asked(_question("visits", "backup", node.name), VisitsTask(before=node.visits))


def _adding(tree: Tree, path: Path) -> Iterator[Asked]:
    both = tree.both or 0
    # PUCT's result is for the player to move at the leaf, who would move into its children.
    results_for = tree.mover(len(path)) if tree.kind == "puct" else 0
    for depth, node in reversed(list(enumerate(path))):
        result = tree.result if tree.holder(depth) == results_for else both - tree.result
        task = SumTask(before=tree.shown_sum(node, depth), result=result, both=both)
        yield _visits(node)
        yield Asked(_question("value_sum", "backup", node.name), task)


def _recomputing(tree: Tree, path: Path, answers: Answers) -> Iterator[Asked]:
    def task(node: Node, below: Node | None, value: float) -> ValueTask:
        """With this as the new value of the child below."""
        terms = [
            Weighted(weight=child.chance or 1, value=value if child is below else tree.value(child))
            for child in node.children
            if child.is_in_tree or child is below
        ]
        paid = {} if node.reward is None else {"reward": node.reward, "discount": tree.discount}
        terms = terms or [Weighted(weight=1, value=node.estimate or 0)]
        return ValueTask.model_validate(
            {"rule": "mean" if node.is_chance else "best", "terms": terms, **paid}
        )

    below, right, own = None, 0.0, 0.0
    for node in reversed(path):
        question = _question("value", "backup", node.name)
        true, carried = task(node, below, right), task(node, below, own)
        yield _visits(node)
        yield Asked(question, true, (carried,))
        typed = _figure(answers.get(question["id"]))
        below, right, own = node, true.right(), carried.right() if typed is None else typed


def verdicts_on(asked: list[Asked], answers: Answers) -> list[tuple[Verdict, Mistake | None]]:
    """Each of the usual mistakes costs only the first answer that has it."""
    verdicts, charged = list[tuple[Verdict, Mistake | None]](), set[Mistake]()
    for question, task, carried in asked:
        verdict, mistake = judge(task, answers.get(question["id"]), carried, charged)
        verdicts.append((verdict, mistake))
        # Each rounding is a slip of its own.
        if mistake and mistake != "rounding":
            charged.add(mistake)
    return verdicts
