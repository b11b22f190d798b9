import subprocess
import sys
import textwrap
from pathlib import Path

import pytest


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture
def data(root):
    return root / "examples/data"


@pytest.fixture
def run_script():
    """Runs a script in an interpreter of its own, and returns what it prints."""

    def run(script, folder=None):
        prelude = "import numpy as np\nimport fcl_curves as fc\n"
        command = [sys.executable, "-X", "dev", "-c", prelude + textwrap.dedent(script)]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run
