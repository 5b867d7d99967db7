"""Findings about selection. Each gives one choice of the trace as its example."""

from mcts.diagnosis.findings import Finding, Kind, four_digits
from mcts.diagnosis.selection.aims import Aim
from mcts.diagnosis.selection.attempt import Attempt
from mcts.diagnosis.selection.formula import ANY_C, Fit, Formula
from mcts.diagnosis.selection.scores import Scores
from mcts.diagnosis.viewpoints import holders_by
from mcts_messages import Message

WORST = Message("diagnosis.selection.worst")
FIRST_RIVAL = 1  # among the candidates: the one after the child that the first choice took


def wrong_aim(attempt: Attempt, aim: Aim, fit: Fit | None = None) -> Finding:
    """The finding for a program whose choices follow this faulty aim, by the `fit`'s formula."""
    sound = attempt.sound[0]
    if aim.fault == "no_rewards":
        advice = Message("diagnosis.selection.no_reward")
        return wrong_choice(attempt, "selection_mismatch", sound, advice, fit)
    if cause := wrong_sign_in_backup(attempt):
        return cause
    if aim.fault == "worst":
        return wrong_choice(attempt, "selection_mismatch", sound, WORST, fit)
    advice = Message("diagnosis.selection.cooperates", player=aim.player)
    return wrong_choice(attempt, "opponent_cooperates", sound, advice, fit)


def wrong_sign_in_backup(attempt: Attempt) -> Finding | None:
    """What to blame for a wrong aim, if the nodes hold other players' values than the header says.

    They do not, if the header is right under some possible numbering of the players.
    """
    table, backup = attempt.table, attempt.backup
    if backup is None:
        return None
    for shift in attempt.shifts:
        meant = holders_by(table.header.viewpoint, table, table.shifted_movers(shift))
        if (backup.viewpoint == meant)[1:].all():
            return None
    return backup.sign_fault


def wrong_choice(
    attempt: Attempt, kind: Kind, aim: Aim, advice: str, fit: Fit | None = None
) -> Finding:
    """A finding at the first choice that a program with this sound aim should not have made."""
    scores, choices = attempt.fitter.scores(aim), attempt.fitter.choices
    formula, c = _formula_for_example(attempt, fit)
    rival = _first_wronged_rival(scores, formula)
    choice = int(choices.choices_of(rival))
    better = _described(attempt, scores, formula, c, rival)
    taken = _described(attempt, scores, formula, c, choices.chosen[choice])
    message = Message("diagnosis.selection.wrong_choice", better=better, taken=taken, advice=advice)
    return attempt.table.finding(kind, choices.rows[choice], message)


def _formula_for_example(attempt: Attempt, fit: Fit | None) -> tuple[Formula | None, float | None]:
    """The formula by which the example is picked, and the c with which it is scored.

    That is the one which the program was found to use, or else the header's if it can be used.
    """
    if fit:
        c = fit.one_c(attempt.header)
        if fit.formula.c != ANY_C:
            return fit.formula, c
        return fit.formula._replace(c=fit.c if c is None else (c, c)), c
    if attempt.is_formula_named and not attempt.lacks_priors:
        return attempt.fitter.stated, attempt.header.c
    return None, None


def _first_wronged_rival(scores: Scores, formula: Formula | None) -> int:
    """The first that the formula prefers, or else the first that is plainly better, or else any."""
    if formula and len(preferred := scores.misfits(formula)):
        return int(preferred[0])
    if len(plainly_better := scores.plainly_better_rivals()):
        return int(plainly_better[0])
    return FIRST_RIVAL


def _described(
    attempt: Attempt, scores: Scores, formula: Formula | None, c: float | None, candidate: int
) -> str:
    name = attempt.table.name(scores.choices.nodes[candidate])
    mean, visits = four_digits(scores.means[candidate]), f"{scores.visits[candidate]:g}"
    if formula is None or c is None:
        return Message("diagnosis.selection.candidate", node=name, mean=mean, visits=visits)
    score = four_digits(scores.score(formula, c, candidate))
    return Message(
        "diagnosis.selection.scored_candidate", node=name, mean=mean, visits=visits, score=score
    )
