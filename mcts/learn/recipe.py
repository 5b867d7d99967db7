"""What a training run does. Each field is a flag of `mcts-lab train`."""

from typing import Any

from pydantic import Field

from games.protocol import Strict


class Recipe(Strict):
    game: str
    params: dict[str, Any]
    seed: int = Field(0, ge=0, lt=2**63, description="Makes the run repeatable.")
    generations: int = Field(10, ge=1, description="Rounds of self-play and training.")
    games: int = Field(200, ge=1, description="Self-play games per generation.")
    iterations: int = Field(100, ge=2, description="Iterations per self-play move.")
    steps: int = Field(300, ge=1, description="Training steps per generation.")
    warmup_games: int = Field(1000, ge=1, description="Plain UCT games that come first.")
    warmup_iterations: int = Field(2000, ge=1, description="Iterations per warm-up move.")
    warmup_steps: int = Field(1000, ge=1, description="Training steps on the warm-up games.")
    window: int = Field(100_000, ge=1, description="The latest positions that training draws on.")
    batch_size: int = Field(256, ge=2, description="Positions per training step.")
    learning_rate: float = Field(0.003, gt=0, description="At the start; it falls to a tenth.")
    blocks: int = Field(4, ge=0, description="Residual blocks.")
    channels: int = Field(32, ge=1, description="Channels in each block.")
    test_games: int = Field(
        40,
        ge=0,
        multiple_of=2,
        description="Games against UCT at 10 times the iterations, for the curve.",
    )
