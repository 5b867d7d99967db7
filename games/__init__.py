"""The rules of the built-in games. This package is internal to MCTS Lab."""
