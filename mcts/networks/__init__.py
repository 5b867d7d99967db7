"""Policy-value networks: running them, and the models that ship with MCTS Lab."""
