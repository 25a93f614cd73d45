#!/usr/bin/env python3
"""Runs the recipes of docs/recipes.md from the page's own text, and checks what they give."""
import csv
import math
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from program import ROOT, build, read_results

# A block is a file if the text before it ends with the file's name; any other block is run.
BLOCK = re.compile(r"(?:`(\S+)`:\n\n)?```\w+\n(.*?)```", re.DOTALL)


def own_matrix(work: Path, _: str) -> None:
    ours = {row["ebn0_db"]: row for row in read_results(work / "results/mine")}
    measured = {(row["ebn0_db"], row["ber"]) for row in table(ROOT / "tests/Data/aff3ct.csv")}
    for row in table(work / "theirs.csv"):
        assert (row["ebn0_db"], row["ber"]) in measured, f"{row} is not among AFF3CT's points"
        point = ours[float(row["ebn0_db"])]
        # The whole width of the interval is about four standard errors.
        assert abs(point["ber"] - float(row["ber"])) < point["ber_high"] - point["ber_low"], f"{point['ber']} against {row}"
    assert "AFF3CT" in (work / "results/mine/ber.svg").read_text(encoding="utf-8")


def gain(work: Path, printed: str) -> None:
    cc, ccsr = table(work / "results/gain/targets.csv")
    assert float(ccsr["ebn0_db_high"]) < float(cc["ebn0_db_low"]), "CCSR gains nothing"
    assert f"{float(cc['ebn0_db']) - float(ccsr['ebn0_db']):+.2f}" in printed, printed


def sweep(work: Path, printed: str) -> None:
    rows = read_results(work / "results/sweep")
    assert len(rows) == 6
    numbers = [float(number) for number in re.findall(r"[\d.]*\d", printed)]
    for row in rows:
        assert any(math.isclose(number, row["fer"]) for number in numbers), f"{row['fer']} is not in\n{printed}"


# For each recipe in turn: its check, and a command that succeeds if what it needs is installed.
RECIPES = [(own_matrix, "true"), (gain, "true"), (sweep, "python3 -c 'import pandas'"), (sweep, "command -v octave")]


def table(path: Path) -> list[dict]:
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def main() -> None:
    program = build()
    sections = (ROOT / "docs/recipes.md").read_text(encoding="utf-8").split("\n## ")[1:]
    for section, (check, needed) in zip(sections, RECIPES, strict=True):
        title = section.splitlines()[0]
        if subprocess.run(needed, shell=True, capture_output=True).returncode != 0:
            print(f"{title}: SKIPPED, as `{needed}` fails")
            continue
        with tempfile.TemporaryDirectory() as folder:
            work, printed = Path(folder), ""
            shutil.copy(ROOT / "src/CcsrSim.Core/Coding/Ieee80211n/n648_r1_2.txt", work / "h.txt")
            (work / "ccsrsim").write_text(f'#!/bin/sh\nexec {shlex.join(program)} "$@"\n')
            (work / "ccsrsim").chmod(0o755)
            environment = {**os.environ, "PATH": f"{work}:{os.environ['PATH']}"}
            for name, text in BLOCK.findall(section):
                if name:
                    (work / name).write_text(text, encoding="utf-8")
                    continue
                run = subprocess.run(["sh", "-ec", text], cwd=work, env=environment, capture_output=True, encoding="utf-8")
                if run.returncode != 0 or "warning: " in run.stderr:
                    sys.exit(f"{title}: FAILED with exit code {run.returncode}\n{run.stderr}")
                printed += run.stdout
            check(work, printed)
        print(f"{title}: passed", flush=True)


if __name__ == "__main__":
    main()
