"""The built-in games, by name."""

from games.bandit import Bandit
from games.connect_four import ConnectFour
from games.given.game import GivenTree
from games.go import Go
from games.gomoku import Gomoku
from games.gridworld import GridWorld
from games.nim import Nim
from games.othello import Othello
from games.pig import Pig
from games.protocol import Game
from games.queens import Queens
from games.sum import Sum
from games.tic_tac_toe import TicTacToe
from games.trap import Trap
from games.twenty48 import Twenty48

_SURE = TicTacToe, Sum, Nim, ConnectFour, Othello, Gomoku, Go, Queens
_WITH_CHANCE = Bandit, GridWorld, Pig, Twenty48, Trap
GAMES: dict[str, type[Game]] = {game.name: game for game in (*_SURE, *_WITH_CHANCE, GivenTree)}
