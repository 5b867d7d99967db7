"""An exam's report as text."""

from collections.abc import Iterator
from textwrap import fill, indent

from mcts.exam.paper import Kind
from mcts.exam.report import Failure, Report

WIDTH = 100
KINDS: dict[Kind, str] = {
    "win": "Win in one",
    "block": "Forced block",
    "fork": "Fork",
    "deep": "Deeper",
    "quiet": "Quiet",
}
VERDICTS = {
    "sound": "Passed.",
    "weak": "Not passed: it looks sound, but weak.",
    "faulty": "Failed.",
}
UNSEEN = (
    "A search can play well in spite of a mistake in its rollouts. To check those, record a trace "
    'with game="{game}", and run `mcts-lab check` on it.'
)


def as_text(report: Report) -> str:
    return "\n".join(_lines(report))


def _lines(report: Report) -> Iterator[str]:
    """The verdict comes last, where it stays in sight."""
    for failure in () if report["passed"] else report["failures"]:
        yield from _failure_lines(failure)
    if report["scores"]:
        yield f"{'':29}{'yours':>10}  sound UCT, {report['iterations']} iterations"
    for each in report["scores"]:
        name = f"{KINDS[each['kind']]}, {each['side']} player"
        own = f"{each['right']} of {each['asked']}"
        yield f"{name:29}{own:>10}  {each['sound_uct']:5.1f}"
    yield ""
    if match := report["match"]:
        yield fill(
            "This game gives too few known answers, so the verdict rests on a match. "
            f"Against a sound UCT with {report['iterations']} iterations, it won {match['wins']} "
            f"games, drew {match['draws']} and lost {match['losses']}.",
            WIDTH,
        )
    if report["error_output"]:
        yield f"Its error output ends:\n{indent(report['error_output'], '  | ', bool)}\n"
    verdict, *errors = report["message"].split("\n")
    yield fill(f"{VERDICTS[report['verdict']]} {verdict}", WIDTH)
    yield from (f"  | {line}" for line in errors)
    if report["passed"]:
        yield fill(UNSEEN.format(game=report["game"]), WIDTH)


def _failure_lines(failure: Failure) -> Iterator[str]:
    def named(action: int) -> str:
        return f"{action} ({failure['labels'][action]})"

    played = failure["played"]
    did = (failure["problem"] or "resigned") if played is None else f"returned {named(played)}"
    times = f" Wrong in {failure['wrong']} of {failure['asked']} tries." * (failure["asked"] > 1)
    yield f"{KINDS[failure['kind']]}, {failure['side']} player: choose({failure['moves']}) {did}"
    yield indent(failure["board"], "    ")
    yield f"Right: {' or '.join(map(named, failure['right']))}.{times}"
    yield f"{failure['command']}\n"
