"""Every optional rule. Where several have the same hook, they are called in this order."""

from mcts.search.rules.chance import Chance
from mcts.search.rules.decisive import DecisiveByTrying, OwnDecisive
from mcts.search.rules.first_play import FirstPlay
from mcts.search.rules.formula import Formula
from mcts.search.rules.graph import Graph
from mcts.search.rules.priors import RootNoise
from mcts.search.rules.puct import Puct
from mcts.search.rules.rave import Rave
from mcts.search.rules.returns import Returns
from mcts.search.rules.rule import Rule
from mcts.search.rules.solver import Solver
from mcts.search.rules.transpositions import Transpositions
from mcts.search.rules.uct import Uct
from mcts.search.rules.values import UctOfValues, Values
from mcts.search.rules.widening import SampledMoves, SampledOutcomes, Widening
from mcts.search.sources.estimates import Estimates
from mcts.search.sources.given import Given

RULES: list[type[Rule]] = [
    Given,
    Estimates,
    Chance,
    Graph,  # after `Chance`, whose outcome it follows
    Returns,
    Widening,
    SampledMoves,
    SampledOutcomes,  # after `Returns`, whose visits it reads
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
    Uct,  # after every rule with a `score` or a `rescore`
]
