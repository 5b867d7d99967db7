"""Start positions as people write them: moves, a board of rows, FEN, PGN or SGF."""
