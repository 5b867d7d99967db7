"""Every optional rule, and the settings of each."""

from mcts.search.rules.chance import Chance
from mcts.search.rules.decisive import DecisiveByTrying, DecisiveSettings, OwnDecisive
from mcts.search.rules.first_play import FirstPlay, FirstPlaySettings
from mcts.search.rules.formula import Formula, FormulaSettings
from mcts.search.rules.graph import Graph, GraphSettings
from mcts.search.rules.gumbel.rule import Gumbel
from mcts.search.rules.gumbel.settings import GumbelSettings
from mcts.search.rules.informed import Informed, InformedInPython
from mcts.search.rules.priors import PriorSettings, RootNoise
from mcts.search.rules.puct import Puct, PuctSettings
from mcts.search.rules.rave import Rave, RaveSettings
from mcts.search.rules.returns import Returns
from mcts.search.rules.rule import Rule
from mcts.search.rules.solver import Solver, SolverSettings
from mcts.search.rules.transpositions import Transpositions, TranspositionSettings
from mcts.search.rules.uct import Uct, UctSettings
from mcts.search.rules.values import BackupSettings, UctOfValues, Values
from mcts.search.rules.widening import SampledMoves, SampledOutcomes, Widening, WideningSettings
from mcts.search.sources.estimates import Estimates
from mcts.search.sources.given import Given


class RuleSettings(
    SolverSettings,
    BackupSettings,
    GraphSettings,
    TranspositionSettings,
    RaveSettings,
    DecisiveSettings,
    PriorSettings,
    WideningSettings,
    FirstPlaySettings,
    GumbelSettings,
    FormulaSettings,
    PuctSettings,
    UctSettings,
):
    """Fields, selections, refusals and presets come in the order of these bases, from the last."""


# Where several have the same hook, they are called in this order.
RULES: list[type[Rule]] = [
    Given,
    Estimates,
    Chance,
    Graph,  # after `Chance`, whose outcome it follows
    Returns,
    Widening,
    SampledMoves,
    SampledOutcomes,  # after `Returns`, whose visits it reads
    Informed,
    InformedInPython,
    OwnDecisive,
    DecisiveByTrying,
    RootNoise,
    Solver,
    Values,  # after `Solver`, whose proofs it reads
    UctOfValues,
    FirstPlay,
    Transpositions,
    Rave,
    Formula,  # after every rule with a `set_q`
    Puct,
    Gumbel,
    Uct,  # after every rule with a `score` or a `rescore`
]
