"""What the server answers to requests generated from its own description."""

import subprocess
import sys

import pytest

from tests.servers import ForkedServer
from tests.support import IS_THOROUGH


@pytest.mark.long
def test_schemathesis_finds_no_server_error_and_no_reply_off_its_schema(tmp_path):
    limits = ["--max-iterations", "200", "--max-seconds", "0.02", "--max-workspace-nodes", "50000"]
    with ForkedServer(tmp_path / "lab.db", *limits) as server:
        path = server.create(
            iterations=30, moves=[0], search={"selection": "puct", "batch": 2, "solver": True}
        )
        ids = server.get(path)
        (tmp_path / "schemathesis.toml").write_text(
            f'[parameters]\n"path.id" = "{ids["id"]}"\n"path.view_id" = "{ids["view_id"]}"\n'
            f'"query.other" = "{ids["view_id"]}"\n'
        )
        checks = "not_a_server_error,content_type_conformance,response_schema_conformance"
        command = [
            sys.executable,
            "-m",
            "schemathesis.cli",
            "run",
            f"{server.url}/api/v1/openapi.json",
            "--checks",
            checks,
            "--seed",
            "1",
            "--max-examples",
            "15" if IS_THOROUGH else "8",
            "--phases",
            "coverage,fuzzing" if IS_THOROUGH else "fuzzing",
            "--exclude-method",
            "DELETE",
        ]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout[-6000:] + result.stderr
        assert server.get(path)["revision"] > 5
