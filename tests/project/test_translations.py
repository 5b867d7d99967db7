"""The page's Chinese catalog has every refusal and warning that the server can send it."""

import ast
import json
import re

from tests.servers import ROOT

CATALOG = {
    group: sentences
    for path in (ROOT / "static/src/locales/zh").glob("*.json")
    for group, sentences in json.loads(path.read_text(encoding="utf-8")).items()
}
# These speak to a terminal or a script alone, or their sentences are prompts.
UNSEEN = re.compile(
    r"mcts/site/"
    r"|cli/|learn/|exam/|mcts/lessons/|compiling/|client|custom/(evaluators|loading|kinds/openspiel)"
    r"|katago/(reader|architecture)|storage/database|workspace/inputs|traces/(convert|own_tree)"
    r"|web/(classic|serving/(server|following)|guards|openapi|options)"
)
ONLY_TO_PROGRAMS = (
    *("Cannot read", "Cannot write", "You explain", "Questions need", "{} has a character"),
    *("This route takes", "There is no such route", "{} is given twice", "The body nests"),
    *("There is already a game", "The model has {} inputs", "Networks need onnxruntime"),
    *("The class {} lacks", "The methods of {} follow"),
)


def texts(path):
    """Its strings, with {} for what is filled in; not docstrings or descriptions."""
    nodes, left_out = list(ast.walk(ast.parse(path.read_text(encoding="utf-8")))), set()
    for node in nodes:
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            left_out.add(node.value)
        elif isinstance(node, ast.keyword) and node.arg == "description":
            left_out.update(ast.walk(node))
        elif isinstance(node, ast.JoinedStr):
            left_out.update(node.values)
    for node in set(nodes) - left_out:
        if isinstance(node, ast.JoinedStr):
            yield "".join(
                part.value if type(part) is ast.Constant else "{}" for part in node.values
            )
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value


SOURCE = {
    path.relative_to(ROOT).as_posix(): set(texts(path))
    for folder in ("mcts", "games")
    for path in (ROOT / folder).rglob("*.py")
}


def fixed_parts(template):
    return [part for part in template.split("{}") if re.search("[a-z]{2}", part)]


def test_every_sentence_has_a_translation():
    known = [english for group in CATALOG.values() for english in group]
    sentences = {
        text
        for path, found in SOURCE.items()
        for text in found
        if not UNSEEN.search(path) and re.fullmatch(r".*[a-z}] [a-z].*\.(\{\})?", text)
    }
    assert len(sentences) > 100
    assert [
        text
        for text in sorted(sentences)
        if not text.startswith(ONLY_TO_PROGRAMS)
        and not any(all(part in english for part in fixed_parts(text)) for english in known)
    ] == []


def test_a_translation_is_chinese_and_uses_only_parts_that_exist():
    for group in CATALOG.values():
        for english, chinese in group.items():
            assert re.search("[\u4e00-\u9fff：]", chinese), english
            assert max(map(int, re.findall(r"[{<](\d)[}>]", chinese)), default=0) <= english.count(
                "{}"
            )
