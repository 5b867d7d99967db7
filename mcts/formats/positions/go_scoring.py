"""How a Go record was scored: its komi, its rules' handicap bonus, and its own result."""

import re

from games.go import Go
from games.protocol import GAME_OVER, TO_PLAY, State
from mcts.formats.positions.moves import plain_letters
from mcts.formats.positions.sgf_text import Node, malformed, written
from mcts.formats.positions.start import Start
from mcts.validation import shown
from mcts_messages import Message

USUAL_KOMI = 20  # or less
# As in 6.5, 6目半 or 3又3/4子.
_AMOUNT = re.compile(r"\D*?(-?\d{1,4}(?:[.,]\d+)?)(?:又([13])/([24]))?\D*")
_NUMERALS = str.maketrans("零一二三四五六七八九⁄", "0123456789/")
_REVERSE_KOMI = re.compile("逆|倒[贴貼]|白[贴貼]|역")
# Rules, as RU names them. KataGo spells its own out, as in koSIMPLEscoreAREAtaxNONEsui0whbN.
_TERRITORY = re.compile("^(?:jap|jp|kor)|日本|韩国|韓國|한국|scoreterritory")
_POINT_FOR_ALL_BUT_ONE = re.compile(r"^(?:aga|american|bga|british|french)|whbn-1")
_POINT_FOR_EACH = re.compile(r"^(?:chin|cn|zh)|中[国國]|whbn")
_NO_POINTS = re.compile(r"^(?:nz|new.?zealand|tromp|tt$)|scorearea")
_WINNERS = {1: ("b", "黒", "黑", "흑"), -1: ("w", "白", "백"), 0: ("draw", "jigo", "持碁", "和")}


def komi_of(nodes: list[Node], handicap: int, start: Start) -> float:
    """All that White is given: the komi, and what the record's rules add for handicap stones."""
    komi, rules = _written_komi(nodes[0], handicap, start), written(nodes[0], "RU").casefold()
    if is_territory := bool(_TERRITORY.search(rules)):
        start.warnings.append(Message("positions.territory_rules"))
    has_bonus = _POINT_FOR_ALL_BUT_ONE.search(rules) or _POINT_FOR_EACH.search(rules)
    if handicap < 2:
        if has_bonus and _looks_like_a_handicap(nodes):
            start.warnings.append(Message("positions.unnamed_handicap"))
    elif is_territory:
        start.warnings.append(Message("positions.handicap_by_area", handicap=handicap))
    elif has_bonus:
        bonus = handicap - bool(_POINT_FOR_ALL_BUT_ONE.search(rules))
        doubt = Message(
            "positions.handicap_bonus",
            bonus=bonus,
            handicap=handicap,
            komi=f"{komi + bonus:g}",
            written=f"{komi:g}",
        )
        start.warnings.append(doubt)
        return komi + bonus
    elif not _NO_POINTS.search(rules):
        start.warnings.append(Message("positions.handicap_unknown_rules", handicap=handicap))
    return komi


def _looks_like_a_handicap(nodes: list[Node]) -> bool:
    first_mover = next((name for node in nodes for name in node if name in ("B", "W")), None)
    return len(nodes[0].get("AB", ())) > 1 and "AW" not in nodes[0] and first_mover == "W"


def _amount(text: str) -> float | None:
    """A number of points or of stones, perhaps with Japanese, Chinese or Korean words."""
    plain = plain_letters(text).translate(_NUMERALS)
    half = 0.5 * bool(re.search("半|반", plain))
    if not (found := _AMOUNT.fullmatch(plain)):
        return half if half and not re.search(r"\d", plain) else None
    return float(found[1].replace(",", ".")) + int(found[2] or 0) / int(found[3] or 1) + half


def _written_komi(root: Node, handicap: int, start: Start) -> float:
    """Nihon Ki-in and Sina have it in KO."""
    if not (text := written(root, "KM") or written(root, "KO")):
        start.warnings.append(Message("positions.no_komi"))
        return 0.0
    if (given := 0 if re.search("なし|[無无]", text) else _amount(text)) is None:
        raise malformed("KM", text)
    komi = -abs(given) if _REVERSE_KOMI.search(text) else given
    is_fox = any("foxwq" in each for each in root.get("AP", ()))
    # Some servers write hundredths, and Chinese counting halves the komi: 375 and 3.75 are 7.5.
    if abs(komi) > (USUAL_KOMI if is_fox else 150) and komi % 25 == 0:
        komi /= 100
    if komi % 0.5 == 0.25 or "子" in text:
        komi *= 2
    if komi != given or not re.fullmatch(r"[-\N{MINUS SIGN}\d.,]+", text):
        start.warnings.append(Message("positions.komi_read_as", text=text[:20], komi=f"{komi:g}"))
    elif abs(komi) > USUAL_KOMI:
        start.warnings.append(Message("positions.unusual_komi", komi=f"{komi:g}"))
    elif is_fox and not (komi or handicap):
        start.warnings.append(Message("positions.fox_komi"))
    return float(komi)


def doubts_about_result(game: Go, state: State, root: Node) -> list[str]:
    """Players take dead stones off before they count, but here a game is scored as it stands."""
    if state[TO_PLAY] != GAME_OVER:
        return []
    (lead, neutral), result = game.count(state), written(root, "RE")
    own = f"{'B' if lead > 0 else 'W'}+{abs(lead):g}" if lead else "0"
    if (winner := _winner(result)) is None:
        doubt = Message("positions.no_result", score=own)
        # The empty points around a dead stone reach both colours, and so are neutral.
        return [doubt] if neutral else []
    margin = _amount(result) if winner else None
    # Chinese counting gives the margin in stones, which is half of that in points.
    is_in_stones = margin and (margin % 0.5 == 0.25 or "子" in result)
    points = margin and margin * (2 if is_in_stones else 1)
    if winner == (lead > 0) - (lead < 0) and points in (None, abs(lead)):
        return []
    return [Message("positions.other_result", result=shown(result), score=own)]


def _winner(result: str) -> int | None:
    """1 for Black, -1 for White and 0 for a draw."""
    plain = plain_letters(result).casefold()
    found = (winner for winner, names in _WINNERS.items() if plain.startswith(names))
    return 0 if plain == "0" else next(found, None)
