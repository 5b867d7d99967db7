"""The built-in games, by name."""

from games.connect_four import ConnectFour
from games.go import Go
from games.gomoku import Gomoku
from games.nim import Nim
from games.othello import Othello
from games.protocol import Game
from games.queens import Queens
from games.sum import Sum
from games.tic_tac_toe import TicTacToe

GAMES: dict[str, type[Game]] = {
    game.name: game for game in (TicTacToe, Sum, Nim, ConnectFour, Othello, Gomoku, Go, Queens)
}
