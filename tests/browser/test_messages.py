"""The server's sentences are shown in the page's language, with the user's own text as it is."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import drop

RECORD = "(;GM[1]SZ[9];B[ee])"
NO_KOMI = "The record gives no komi, so it is 0.", "棋谱没有给出贴目，按 0 处理。"


def test_a_warning_follows_a_change_of_language_and_is_translated_after_a_reload(lab):
    expect(drop(lab.visit(), RECORD)(".notice")).to_contain_text(NO_KOMI[0])
    expect(lab.click("中文")(".notice")).to_contain_text(NO_KOMI[1])
    expect(lab.visit(f"#w={lab.address['w']}")(".notice")).to_contain_text(NO_KOMI[1])


def test_a_refusal_is_translated_through_all_its_parts(lab):
    lab.start().click("中文").menu("文件", "摆局面…").fill("局面", "XXX/XX./... O to move")
    expect(lab(".verdict")).to_contain_text(
        "这个局面不可能出现：X有 5 子，O有 0 子，但双方轮流落子"
    )


@pytest.mark.parametrize("name", ["<b>{line}</b>'#", "The file is empty.", "files.empty"])
def test_the_users_text_in_a_sentence_is_neither_markup_nor_a_key(lab, name):
    trace = f'{{"format": "mcts-trace", "version": 1, "players": 2, "{name}": 1}}\n'
    drop(lab.visit().click("中文"), trace)
    expect(lab(".notice")).to_contain_text(f'不认识键 "{name}"，已略去。')
