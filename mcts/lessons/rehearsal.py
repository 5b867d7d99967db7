"""Running a lesson on the engine, to fill in its figures and check its claims.

The page then runs the same commands with the same seed, and so shows the same figures.
"""

from typing import Any

from typing_extensions import TypedDict

from mcts.errors import LabError
from mcts.lessons.facts import Facts, TextRun
from mcts.lessons.lesson_file import Lesson, Match, Step, Tab, mistake
from mcts.search.fitting import fitted
from mcts.validation import shown
from mcts.workspace.inputs import Phase
from mcts.workspace.limited import LimitedWorkspace, Resources
from mcts.workspace.opening import beginning

DEFAULT_SEED = 1


class LessonRequest(TypedDict):
    """A POST: to /workspaces for the first, and below that workspace for the others."""

    route: str
    body: dict[str, Any]


class LessonMatch(TypedDict):
    """The two sides for POST /matches, with their iterations."""

    a: dict[str, Any]
    b: dict[str, Any]


class LessonStep(TypedDict):
    """`commands` lead from nothing to this step's workspace. `text` is by language."""

    commands: list[LessonRequest]
    iteration: int
    phase: Phase | None
    tab: Tab
    match: LessonMatch | None
    text: dict[str, list[TextRun]]
    claims: list[str]


def rehearse(lesson: Lesson, resources: Resources) -> list[LessonStep]:
    stage, steps = _Stage(resources), []
    for index, step in enumerate(lesson.steps):
        try:
            steps.append(stage.perform(step))
        except LabError as error:
            raise mistake(lesson.path, index, error.message) from None
    return steps


class _Stage:
    workspace: LimitedWorkspace
    commands: list[LessonRequest]

    def __init__(self, resources: Resources) -> None:
        self._resources = resources

    def perform(self, step: Step) -> LessonStep:
        if step.start:
            start = step.start.model_copy(
                update={"seed": DEFAULT_SEED if step.start.seed is None else step.start.seed}
            )
            self.workspace = LimitedWorkspace(
                self._resources, [beginning(start, self._resources.catalog)]
            )
            if self.workspace.summary()["costly"]:
                raise LabError("", "A lesson cannot use a costly class, whose answers vary.")
            # A default that is written out counts as chosen, and c would not be fitted to the game.
            body = start.model_dump(exclude_none=True, exclude_unset=True)
            self.commands = [{"route": "workspaces", "body": body}]
        if step.play is not None:
            action = self._action(step.play)
            self.workspace.apply_move(action)
            self.commands.append({"route": "apply-move", "body": {"action": action}})
        done = self.workspace.summary()["iterations"]
        if step.iterations is not None and step.iterations < done:
            raise LabError(
                "", f"iterations is the total so far, already {done}; use at to look back."
            )
        if step.iterations is not None and step.iterations > done:
            self.commands.append(
                {"route": "iterate", "body": {"iterations": step.iterations - done}}
            )
            done = self.workspace.iterate(step.iterations - done)["iterations"]
        at = done if step.at is None else step.at
        if at > done or (step.phase and not at):
            raise LabError(
                "", f"The step shows iteration {at or 1}, but the search has run {done}."
            )
        facts = Facts(self.workspace, at)
        for claim in step.claims:
            facts.require(claim)
        return {
            "commands": list(self.commands),
            "iteration": at,
            "phase": step.phase,
            "tab": step.tab,
            "match": self._sides(step.match) if step.match else None,
            "text": {
                "en": facts.fill(step.text.en),
                "zh": facts.fill(step.text.zh or step.text.en),
            },
            "claims": step.claims,
        }

    def _sides(self, match: Match) -> LessonMatch:
        summary = self.workspace.summary()
        game = self._resources.catalog.game(summary["game"], summary["params"])
        a, b = (
            fitted(side, game).model_dump() | {"iterations": match.iterations}
            for side in (match.a, match.b)
        )
        return {"a": a, "b": b}

    def _action(self, label: str) -> int:
        position = self.workspace.summary()["position"]
        actions: dict[str, int | None] = {"best": self.workspace.best_move()["action"]}
        actions.update(zip(position["labels"], position["legal_actions"], strict=True))
        if (action := actions.get(label)) is None:
            legal = ", ".join(position["labels"][:20])
            raise LabError(
                "",
                f"{shown(label)} cannot be played here. play takes best, after a search, or one "
                f"of: {legal}.",
            )
        return action
