#!/usr/bin/env python3
"""Kills runs with SIGKILL at random moments, resumes them, and checks that results.csv equals that of an unbroken run."""
import argparse
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from program import build

EXPERIMENT = """{
  "ebN0Db": [4, 8], "code": "802.11n-648-1/2", "rounds": 2, "plots": [],
  "curves": [
    { "stop": { "errors": 20000 } },
    { "protocol": "ccsr", "threshold": "simulated", "ebN0Db": 5 },
    { "sampling": "importance", "ebN0Db": 14, "stop": { "relativeError": 0.05 } },
    { "code": "none", "ebN0Db": 30, "stop": { "trials": 2e6 } }
  ]
}"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kills", type=int, nargs="?", default=200)
    kills_wanted = parser.parse_args().kills
    program, moments = build(), random.Random(1)
    with tempfile.TemporaryDirectory() as work:
        config, unbroken, broken = Path(work, "e.json"), Path(work, "unbroken"), Path(work, "broken")
        config.write_text(EXPERIMENT)

        def run(folder: Path, seconds: float | None) -> bool:
            """Returns whether the run reached its end."""
            command = [*program, config, "--out", folder, "--quiet", "--threads", str(moments.randint(1, 3))]
            try:
                ended = subprocess.run(command, timeout=seconds, capture_output=True, text=True)
            except subprocess.TimeoutExpired:
                return False
            if ended.returncode != 0 or ended.stderr:
                sys.exit(f"FAILED: exit code {ended.returncode}\n{ended.stderr}")
            return True

        run(unbroken, None)
        kills = finished = 0
        while kills < kills_wanted:
            while not run(broken, moments.uniform(0.05, 2.5) if kills < kills_wanted else None):
                kills += 1
            if (broken / "results.csv").read_bytes() != (unbroken / "results.csv").read_bytes():
                sys.exit(f"FAILED: the results differ after {kills} kills")
            finished += 1
            shutil.rmtree(broken)
    print(f"{kills} kills over {finished} runs: every results.csv equals the unbroken run's")


if __name__ == "__main__":
    main()
