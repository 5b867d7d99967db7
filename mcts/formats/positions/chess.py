"""Chess as FEN, or as moves in SAN, UCI or PGN, for OpenSpiel's game."""

import re
from itertools import islice, product

from games.protocol import GAME_OVER, TO_PLAY, State
from mcts.custom.adapter import PythonGame
from mcts.custom.kinds.openspiel import uci_of
from mcts.formats.positions.moves import refuse_ambiguous, refuse_move
from mcts.formats.positions.pgn import PgnGame, games_in
from mcts.formats.positions.start import Start, impossible, unreadable
from mcts.validation import shown
from mcts_messages import Message

FIFTY_MOVES, MOST_WARNINGS = 100, 3  # the first counts each side's
Square = tuple[int, int]  # file and rank, from 0
_FEN = re.compile(
    r"(?<!\S)(\w+(?:/\w+){3,})(?:\s+([wb])(?!\S)(?:\s+([KQkq]+|-)(?!\S)"
    r"(?:\s+([a-h][1-8]|-)(?!\S)(?:\s+(\d{1,4})\s+(\d{1,4})(?!\S))?)?)?)?"
)
_FEN_LINE = re.compile(
    r"""^(?=[ \t\ufeff"']*(?:(?:position +)?fen:? *)?[1-8KQRBNP]{1,8}(?:/[1-8KQRBNP]{1,9}){6,8})""",
    re.I | re.M,
)
# EPD has operations such as `bm Nf3;` where a FEN has its two counters.
_OPERATIONS = re.compile(r"[ \t]+(?:[abps]m|id|c\d|ce|dm|pv|acd|hmvc|fmvn) [^\n]*;")
_NULL_MOVES = "--", "Z0", "0000", "@@@@"
_VARIANTS = "standard", "from position", "chess", "normal", "regular", ""
_CASTLING = {"K": (7, 0), "Q": (0, 0), "k": (7, 7), "q": (0, 7)}


def is_fen_file(opening: str) -> bool:
    return bool(_FEN_LINE.search(opening))


def positions_in(text: str) -> list[str]:
    """Each FEN of a file that has one a line, with any moves that follow it."""
    plain = re.sub(r"(?m)^(?:#|//|```).*", "", re.sub(r"\r\n?", "\n", text))
    return [each.strip() for each in _FEN_LINE.split(plain)[1:]]


def read_chess(game: PythonGame, state: State, text: str) -> Start:
    first, *others = [*islice(games_in(_OPERATIONS.sub("", text)), 2)] or [PgnGame()]
    start = read_chess_game(game, state, first)
    if others:
        start.warnings.append(Message("positions.first_game_only"))
    return start


def read_chess_game(game: PythonGame, state: State, record: PgnGame) -> Start:
    if (variant := record.tags.get("Variant", "")).casefold() not in _VARIANTS:
        raise unreadable(Message("positions.chess_variant", variant=shown(variant)))
    if record.fault:
        raise unreadable(record.fault)
    start = Start(warnings=record.warnings[:MOST_WARNINGS])
    text = " ".join([record.tags.get("FEN", ""), *record.words()])
    text = text.replace("_", " ")  # a FEN from an address
    text = re.sub(r"^\s*(?:position\s+)?(?:startpos|fen:?)?|\bmoves\b", " ", text, flags=re.I)
    if fen := _FEN.match(text := text.strip()):
        if fen[2] is None:
            start.warnings.append(Message("positions.fen_without_side"))
        start.setup = _checked_fen(fen)
        state, text = game.start_at(start.setup), text[fen.end() :]
    elif record.tags.get("FEN"):
        raise unreadable(Message("positions.not_fen", text=shown(record.tags["FEN"])))
    for number, word in enumerate(_moves_in(text), 1):
        if state[TO_PLAY] == GAME_OVER and game.own_state(state).board().has_legal_moves():
            state = _past_the_draw(game, state, start)
            if state[TO_PLAY] == GAME_OVER:
                start.warnings.append(Message("positions.dead_position"))
                break
        start.moves.append(_action(game, state, word, number, start))
        state = game.after(state, start.moves[-1])
    return start


def _past_the_draw(game: PythonGame, state: State, start: Start) -> State:
    """OpenSpiel ends a game at a third repetition or after fifty moves. Players must claim that."""
    *position, clock, number = str(game.own_state(state)).split()
    fen = " ".join([*position, "0" if int(clock) >= FIFTY_MOVES else clock, number])
    if game.own_state(state).get_game().new_initial_state(fen).is_terminal():
        return state
    note = Message("positions.unclaimed_draw")
    start.warnings += [note] * (note not in start.warnings)
    start.setup, start.moves = fen, []
    return game.start_at(fen)


def checked_fen(text: str) -> str:
    if not (fen := _FEN.fullmatch(text.strip())):
        raise unreadable(Message("positions.not_fen", text=shown(text)))
    return _checked_fen(fen)


def _moves_in(text: str) -> list[str]:
    """Without marks such as +/-, and without move numbers that lack their full stop."""
    words = text.split()
    if null := next((word for word in words if word in _NULL_MOVES), None):
        raise unreadable(Message("positions.null_move", move=null))
    words = [word for word in words if re.search(r"[^\W_]", word) and word not in ("N", "ep")]
    pairs = zip(words, [*words[1:], "0"], strict=False)
    return [word for word, after in pairs if not word.isdigit() or after.isdigit() or word[3:]]


def _bare(move: str) -> str:
    return re.sub(
        r"[-+#!?x×=:/†‡∞±∓⩲⩱]",
        "",
        re.sub(r"^[0o]-[0o](-[0o])?", lambda m: "OOO"[: 3 if m[1] else 2], move),
    )


def _spellings(label: str, uci: str) -> set[str]:
    """SAN, with more or less of the starting square than it needs, and UCI."""
    if label[0] not in "KQRBN":
        return {_bare(label), f"P{_bare(label)}", uci}
    return {uci, *(label[0] + origin + uci[2:] for origin in ("", uci[0], uci[1], uci[:2]))}


def _action(game: PythonGame, state: State, word: str, number: int, start: Start) -> int:
    actions = game.legal_actions(state)
    labels = dict(zip(actions, game.names(state, actions), strict=True))
    if word.isascii() and word.isdigit() and len(word) < 9 and int(word) in labels:
        return int(word)
    position, bare = game.own_state(state), _bare(word)
    names = {
        action: _spellings(label, uci_of(position, action)) for action, label in labels.items()
    }
    loose = _bare(word.casefold()).casefold()
    found = [action for action in actions if bare in names[action]] or [
        action for action in actions if loose in map(str.casefold, names[action])
    ]
    if not found:
        raise refuse_move(number, word, list(labels.values()))
    if len(found) > 1:
        raise refuse_ambiguous(number, word, [labels[action] for action in found])
    label = labels[found[0]]
    # Only its case tells the bishop from the pawn on the b file.
    if {word[0], label[0]} == {"b", "B"} and loose != uci_of(position, found[0]):
        doubt = Message("positions.move_read_as", number=number, word=shown(word), label=label)
        start.warnings.append(doubt)
    return found[0]


def _checked_fen(fen: re.Match[str]) -> str:
    ranks = [re.sub(r"[1-8]", lambda gap: "." * int(gap[0]), rank) for rank in fen[1].split("/")]
    if len(ranks) != 8 or not all(re.fullmatch(r"[.KQRBNPkqrbnp]{8}", rank) for rank in ranks):
        raise unreadable(Message("positions.fen_shape"))
    board = {(file, rank): ranks[7 - rank][file] for file, rank in product(range(8), repeat=2)}
    side, castling, passant = fen[2] or "w", fen[3] or "-", fen[4] or "-"
    kings = {piece: [square for square in board if board[square] == piece] for piece in "Kk"}
    if [len(squares) for squares in kings.values()] != [1, 1]:
        raise impossible(Message("positions.one_king"))
    if "p" in (ranks[0] + ranks[7]).casefold():
        raise impossible(Message("positions.pawn_on_edge"))
    if _is_attacked(board, kings["k" if side == "w" else "K"][0]):
        raise impossible(Message("positions.wrong_side_in_check"))
    for right in castling.strip("-"):
        file, rank = _CASTLING[right]
        if board[4, rank] + board[file, rank] != ("KR" if right.isupper() else "kr"):
            raise impossible(Message("positions.castling_right", right=right))
    if passant != "-":
        file, rank, ahead = (
            ord(passant[0]) - ord("a"),
            int(passant[1]) - 1,
            1 if side == "w" else -1,
        )
        seen = "".join(board.get((file, rank + step * ahead), "") for step in (-1, 0, 1))
        if (rank, seen) != ((5, "p..") if side == "w" else (2, "P..")):
            raise impossible(Message("positions.no_passed_pawn", square=passant))
    rights = "".join(right for right in "KQkq" if right in castling) or "-"
    placement = re.sub(r"\.+", lambda gap: str(len(gap[0])), "/".join(ranks))
    return f"{placement} {side} {rights} {passant} {int(fen[5] or 0)} {max(1, int(fen[6] or 1))}"


def _is_attacked(board: dict[Square, str], king: Square) -> bool:
    is_white = board[king] == "K"

    def enemy(across: int, up: int) -> str:
        piece = board.get((king[0] + across, king[1] + up), ".")
        return piece.casefold() if piece.islower() == is_white else "."

    for across, up in product(range(-2, 3), repeat=2):
        if abs(across * up) == 2 and enemy(across, up) == "n":
            return True
        if max(abs(across), abs(up)) == 1:
            far = 1
            while board.get((king[0] + far * across, king[1] + far * up)) == ".":
                far += 1
            attackers = "qb" if across and up else "qr"
            if far == 1:
                attackers += "kp" if across and up == (1 if is_white else -1) else "k"
            if enemy(far * across, far * up) in attackers:
                return True
    return False
