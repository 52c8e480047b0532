"""The tests use the installed package. Some compare it with the command: $CONSENSUS, or the checkout's own build."""
import io
import json
import os
import subprocess
from pathlib import Path

import pandas as pd
import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
BUILT = CHECKOUT / "src/ConsensusCluster.Cli/bin/Release/net10.0/consensus"


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error::consensuscluster.ConsensusWarning")


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs the command in an empty working folder, and returns its table. The summary is in the table's attrs."""
    if "CONSENSUS" not in os.environ and not BUILT.exists():
        pytest.skip("the command is not built: dotnet build --configuration Release")
    executable = Path(os.environ.get("CONSENSUS", BUILT)).resolve()
    monkeypatch.chdir(tmp_path)

    def run(line):
        arguments = [executable, *line.split(), "--in-process", "--summary", "summary.json"]
        done = subprocess.run(arguments, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stderr
        table = pd.read_csv(io.StringIO(done.stdout), sep="\t", dtype={"vertex": str}).set_index("vertex")
        table.attrs = json.loads(Path("summary.json").read_text())
        return table

    return run


@pytest.fixture
def shared():
    folder = CHECKOUT.parent / "shared/data"
    if not folder.is_dir():
        pytest.skip("there is no shared/data beside the checkout")
    return folder
