"""Games that the search plays against itself, as training examples."""

import random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from games.protocol import TO_PLAY, Game, Ints
from mcts.analysis.ranking import leader, move_probabilities, root_table, sample_row
from mcts.learn.playing import Request, Script, play_together, random_opening
from mcts.networks.network import Network
from mcts.search.rules.priors import Noise
from mcts.search.search import Search
from mcts.search.settings import Settings
from mcts.workspace.catalog import Catalog

WARM_UP = Settings(c=1.0)


class Examples(NamedTuple):
    """One row per position."""

    planes: NDArray[np.uint8]
    legal: NDArray[np.bool_]
    policy: NDArray[np.float32]  # each action's share of the visits
    value: NDArray[np.float32]  # for the player to move

    def take(self, rows: slice | Ints) -> "Examples":
        return Examples(self.planes[rows], self.legal[rows], self.policy[rows], self.value[rows])


class Job(NamedTuple):
    """Without a `model`, the games are plain UCT with rollouts."""

    game: str
    params: dict[str, Any]
    model: bytes | None
    iterations: int
    games: int
    seed: str


def joined(parts: list[Examples]) -> Examples:
    return Examples(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def self_play(job: Job) -> Examples:
    game = Catalog().game(job.game, job.params)
    network = Network(job.model) if job.model else None
    chances = [random.Random(f"{job.seed} {index}") for index in range(job.games)]
    return joined(
        play_together([_one_game(game, network, job.iterations, each) for each in chances])
    )


def _one_game(
    game: Game, network: Network | None, iterations: int, chance: random.Random
) -> Script[Examples]:
    """It opens at random, samples its early moves by visits, and then plays its best."""
    settings = WARM_UP
    if network:
        noise = Noise(alpha=min(1.0, 10 / game.max_legal), epsilon=0.25)
        settings = Settings(
            selection="puct", c=2.0, evaluator="network", noise=noise, batch=4, virtual_loss=1
        )
    varied = min(max(3, game.max_moves // 4), 30)
    state, _ = random_opening(game, chance.randint(0, varied), chance)
    search = Search(game, state, settings, chance.getrandbits(48))
    states, legal, policies, means = [], [], [], []
    while (returns := game.returns(search.state)) is None:
        yield Request(search, iterations, network)
        table = root_table(search, iterations)
        top = leader(search, table, iterations)
        states.append(search.state)
        legal.append(np.isin(np.arange(game.action_limit), search.legal))
        policies.append(np.zeros(game.action_limit, np.float32))
        policies[-1][table["action"]] = table["visits"] / table["visits"].sum()
        means.append(table[top]["value"] / search.unit)
        temperature = 1.0 if search.ply < varied else 0.25
        row = sample_row(
            search, move_probabilities(table, top, iterations, temperature), iterations
        )
        search = search.after(int(table[row]["action"]))
    positions, masks = np.array(states), np.array(legal)
    outcomes = np.array(returns)[positions[:, TO_PLAY]]
    # The outcome is unbiased but noisy; the search's own estimate is the reverse.
    values = ((outcomes + np.array(means)) / 2).astype(np.float32)
    return Examples(
        game.planes(positions, masks).astype(np.uint8), masks, np.array(policies), values
    )
