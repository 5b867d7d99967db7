"""The rules in CONTRIBUTING.md work when they are added as it says."""

import os
import re
import subprocess
import sys

import pytest

from tests.servers import ROOT

# What an edit of registry.py would do. It has to happen before `Settings` is made of these bases.
REGISTERING = """
from mcts.search.rules import registry


class RuleSettings(ExtraDrawsSettings, RecencySettings, registry.RuleSettings):
    pass


registry.RuleSettings = RuleSettings
registry.RULES[:0] = [ExtraDraws, Recency]
"""


@pytest.mark.slow
def test_the_examples_pass_their_tests_once_they_are_in_the_registry(tmp_path):
    text = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    text = text.split("\n## Add a rule\n")[1].split("\n## ")[0]
    code = "\n".join(re.findall(r"^```python\n(.*?)^```$", text, re.M | re.S))
    (tmp_path / "example_rules.py").write_text(code + REGISTERING, "utf-8")
    arguments = "-p", "example_rules", "--basetemp", tmp_path / "inner"
    run = subprocess.run(
        [sys.executable, "-m", "pytest", *arguments, "tests/search/with_example_rules.py"],
        cwd=ROOT,
        env={**os.environ, "PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr
