"""What the scripts share: the built program, and its result tables."""
import csv
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def build(project: str = "CcsrSim.csproj") -> list[str]:
    """Builds a project, and returns the command that starts it without the delay of `dotnet run`.

    CCSRSIM may name a built tool to use instead."""
    if project == "CcsrSim.csproj" and os.environ.get("CCSRSIM"):
        return [os.environ["CCSRSIM"]]
    path = ROOT / project
    built = subprocess.run(["dotnet", "build", path], capture_output=True, text=True)
    if built.returncode != 0:
        sys.exit(built.stdout + built.stderr)
    return ["dotnet", str(path.parent / "bin/Debug/net10.0" / f"{path.stem}.dll")]


def read_results(folder: Path) -> list[dict]:
    """The rows of results.csv, with numbers as floats."""
    def cell(text: str):
        try:
            return float(text)
        except ValueError:
            return text or None
    with open(folder / "results.csv", encoding="utf-8", newline="") as table:
        return [{name: cell(text) for name, text in row.items()} for row in csv.DictReader(table)]
