"""Commands for working on MCTS Lab. CONTRIBUTING.md says when to use each."""
