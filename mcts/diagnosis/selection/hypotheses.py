"""The kinds of explanation that are tried on a trace's choices, and their order.

Several often fit one trace, and the first that fits is believed. So the more a hypothesis has to
assume, or the more comparisons it excuses, the later it comes.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple, Protocol

from mcts.diagnosis.selection.finished import Treatment
from mcts.diagnosis.selection.formula import Fit

ENOUGH_MISFITS = 10  # so many choices against a formula are more than bad luck


class Mistake(Enum):
    """Where a hypothesis looks for the program's one mistake."""

    NONE = auto()
    IN_AIM = auto()  # it maximises the wrong values, by a sound formula
    IN_TERM = auto()  # it maximises the right values, but its value or bonus is wrong


class Weight(Enum):
    """What a hypothesis allows c to be."""

    CREDIBLE = auto()  # the header's, or failing that, a constant that is believable beside it
    ANY_CONSTANT = auto()
    VARYING = auto()  # another for each choice


class Clues(Protocol):
    """What decides whether a hypothesis is worth trying."""

    @property
    def are_ends_known(self) -> bool:
        """Whether the trace or the game's rules say of every node if the game is over there."""

    @property
    def declares_solver(self) -> bool:
        """Whether the header says that the program has one."""

    @property
    def stated_misfits(self) -> int:
        """How many choices the header's own formula and c would not make."""


def _always(_: object) -> bool:
    return True


def _ends_are_known(clues: Clues) -> bool:
    """Then leaving out the bonus of finished children assumes nothing about which they are."""
    return clues.are_ends_known


def _is_far_from_header(clues: Clues) -> bool:
    """Then a known mistake is likelier than finished children that the trace does not show."""
    return clues.stated_misfits >= ENOUGH_MISFITS and not clues.declares_solver


def _has_several_misfits(clues: Clues) -> bool:
    """A solver changes many choices, so a lone slip is not put down to one that nothing shows."""
    return clues.stated_misfits > 1


def _has_one_misfit_at_most(clues: Clues) -> bool:
    return not _has_several_misfits(clues)


def _is_telling(fit: Fit) -> bool:
    """A missing bonus is not, in a kept tree: that may have explored before the trace began."""
    return not (fit.formula.lacks_bonus and (fit.aim.figures.start_visits > 1).any())


class Hypothesis(NamedTuple):
    """A family of explanations. `Fitter` tries each aim and formula that belongs to it.

    mistakes    where the mistake may be
    finished    how children with a known result are treated
    c           what c may be
    tried_if    whether to try it at this place in the order
    accepts     whether to believe a fit at this place in the order
    """

    mistakes: tuple[Mistake, ...]
    finished: Treatment = Treatment.LIKE_ANY
    c: Weight = Weight.CREDIBLE
    tried_if: Callable[[Clues], bool] = _always
    accepts: Callable[[Fit], bool] = _always


SOUND = (Mistake.NONE,)
WRONG_AIM = (Mistake.IN_AIM,)
ANY_MISTAKE = Mistake.IN_AIM, Mistake.IN_TERM

HYPOTHESES = {
    "sound": Hypothesis(SOUND),
    "sound_without_bonus_at_known_ends": Hypothesis(
        SOUND, Treatment.WITHOUT_BONUS, tried_if=_ends_are_known
    ),
    # A mistake that changes many choices goes before what the trace gives no sign of.
    "glaring_mistake": Hypothesis(ANY_MISTAKE, tried_if=_is_far_from_header, accepts=_is_telling),
    "sound_without_bonus_at_ends": Hypothesis(SOUND, Treatment.WITHOUT_BONUS),
    "glaring_mistake_without_bonus_at_ends": Hypothesis(
        ANY_MISTAKE, Treatment.WITHOUT_BONUS, tried_if=_is_far_from_header, accepts=_is_telling
    ),
    "sound_with_solver": Hypothesis(SOUND, Treatment.BY_SOLVER),
    # A mistake that changes few is believed only when those have failed.
    "mistake": Hypothesis(ANY_MISTAKE),
    "mistake_without_bonus_at_ends": Hypothesis(ANY_MISTAKE, Treatment.WITHOUT_BONUS),
    "mistake_with_solver": Hypothesis(ANY_MISTAKE, Treatment.BY_SOLVER),
    # From here on, c need have nothing to do with the header's.
    "any_c": Hypothesis(SOUND, c=Weight.ANY_CONSTANT),
    "varying_c": Hypothesis(SOUND, c=Weight.VARYING),
    "varying_c_with_solver": Hypothesis(SOUND, Treatment.BY_SOLVER, Weight.VARYING),
    "wrong_aim_with_varying_c": Hypothesis(WRONG_AIM, c=Weight.VARYING),
    "any_c_with_solver": Hypothesis(
        SOUND, Treatment.BY_SOLVER, Weight.ANY_CONSTANT, tried_if=_has_one_misfit_at_most
    ),
    "any_c_with_solver_that_looks_ahead": Hypothesis(
        SOUND, Treatment.LOOKING_AHEAD, Weight.ANY_CONSTANT, tried_if=_has_several_misfits
    ),
    "varying_c_with_solver_that_looks_ahead": Hypothesis(
        SOUND, Treatment.LOOKING_AHEAD, Weight.VARYING, tried_if=_has_several_misfits
    ),
    "wrong_aim_with_varying_c_and_solver": Hypothesis(
        WRONG_AIM, Treatment.BY_SOLVER, Weight.VARYING
    ),
}
