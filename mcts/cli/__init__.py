"""The `mcts-lab` command, one module per subcommand."""
