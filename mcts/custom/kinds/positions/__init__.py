"""Classes from well-known MCTS programs, whose objects are positions with names of their own."""
