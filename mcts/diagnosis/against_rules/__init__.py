"""A trace held against the rules of its game: its moves, its final results and its rollouts."""
