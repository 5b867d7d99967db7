"""Database URLs as people write them."""

import pytest

from mcts import LabError


def test_a_tilde_is_the_home_folder(make_api, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    path = make_api(database="sqlite:///~/mine.db").create()
    assert make_api(database=f"sqlite:///{tmp_path / 'mine.db'}").get(path)["revision"] == 0


def test_the_error_of_a_failed_connection_shows_no_password(make_api, tmp_path):
    pytest.importorskip("psycopg")
    with pytest.raises(LabError, match="Cannot open the database") as refusal:
        make_api(database=f"postgresql://me:first@/lab?host={tmp_path}&password=second")
    assert "first" not in str(refusal.value) and "second" not in str(refusal.value)


@pytest.mark.parametrize(
    "database", ["ENCODING 'SQL_ASCII' LOCALE 'C' TEMPLATE template0"], indirect=True
)
def test_a_sql_ascii_database_keeps_chinese_text(make_api, database):
    text = '{"format": "mcts-trace", "version": 1, "title": "围棋"}'
    path = "/workspaces/" + make_api(database=database).post("/traces", status=201, data=text)["id"]
    assert make_api(database=database).get(path)["title"] == "围棋"
