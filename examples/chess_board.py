"""Chess, from python-chess's `Board`: `pip install chess`, then `scripts/run --game` this file.

It is a position that changes, so `play` moves in place, and MCTS Lab makes the copies.
"""

import chess


class Chess:
    title = "Chess"

    def __init__(self, fen: str = chess.STARTING_FEN) -> None:
        self.board = chess.Board(fen)

    def legal_actions(self) -> list[str]:
        return [move.uci() for move in self.board.legal_moves]

    def play(self, action: str) -> None:
        self.board.push(chess.Move.from_uci(action))

    def to_play(self) -> int:
        return 0 if self.board.turn == chess.WHITE else 1

    def returns(self) -> list[int] | None:
        if (outcome := self.board.outcome()) is None:
            return None
        return {chess.WHITE: [1, -1], chess.BLACK: [-1, 1], None: [0, 0]}[outcome.winner]

    def label(self, action: str) -> str:
        return self.board.san(chess.Move.from_uci(action))

    def picture(self) -> list[list[str]]:
        return [row.split() for row in self.board.unicode(empty_square="·").splitlines()]
