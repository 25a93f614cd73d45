#!/usr/bin/env python3
"""Fails unless pdflatex sets the .tex of awkward plots on one page, with nothing beyond its edges.

It needs pdflatex with pgfplots (on Debian, texlive-pictures). Usage: tex-test.py [RANDOM_PLOTS]
"""
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from program import build

CHARACTERS = "".join(chr(c) for block in ((32, 0x180), (0x370, 0x420), (0x2000, 0x20A0), (0x2190, 0x2270)) for c in range(*block))
BASE = {"ebN0Db": [0, 20, 40, 90], "rounds": [1, 2], "stop": {"trials": 200}}


def experiments(count):
    chunks = [CHARACTERS[start:start + 60] for start in range(0, len(CHARACTERS), 60)]
    yield "characters", {"ebN0Db": [0, 5], "method": "exact", "curves": [{"label": chunk} for chunk in chunks],
                         "plots": [{"y": "residual_ber", "title": "W" * 200}, {"y": "throughput", "x": "curve"}]}
    yield "wide", {**BASE, "rounds": list(range(1, 41)), "curves": [{"label": "[*&" + "%" * 190}], "plots": [{"y": "ber"}]}
    yield "points", {"ebN0Db": {"from": 0, "to": 20, "step": 0.01}, "rounds": [1, 2, 3], "stop": {"trials": 2}, "plots": [{"y": "ber"}]}
    yield "traces", {"ebN0Db": list(range(12)), "seed": list(range(300)), "stop": {"trials": 5}, "plots": [{"y": "ber"}]}
    yield "sweeps", {**BASE, "modulation": ["BPSK", "16-QAM"], "channel": {"ricianK": [0, 1e9]}, "seed": [10**15, 10**15 + 1],
                     "plots": [{"x": x, "y": "fer"} for x in ("modulation", "channel.ricianK", "seed", "rounds")]}
    yield "tiny", {"ebN0Db": [-100, -20, 150], "method": "bound", "modulation": "256-QAM",
                   "plots": [{"y": y, "scale": scale} for y in ("throughput", "residual_ber", "fer") for scale in ("log", "linear")]}
    yield "narrow", {**BASE, "plots": [{"y": "fer", "scale": "linear", "xMin": 39.6, "xMax": 40.001, "yMin": 0.9899, "yMax": 1},
                                       {"y": "ber", "yMin": 1e-9, "yMax": 2.01e-9}, {"y": "ber", "yMin": 1e-185, "yMax": 1e-184}]}
    draw = random.Random(1)
    yield "ranges", {**BASE, "plots": [random_plot(draw) for _ in range(count)]}


def random_plot(draw):
    plot = {"y": draw.choice(["ber", "fer", "throughput"]), "scale": draw.choice(["log", "linear"])}
    for axis, usual in ("x", [-5, 0, 20, 40]), ("y", [1e-5, 0.1, 0.5, 0.99, 1]):
        low = draw.choice(usual + [10.0 ** draw.randint(-299, 290)])
        high = low + (abs(low) or 1) * 10.0 ** draw.uniform(-12, 8)
        plot |= draw.choice([{}, {f"{axis}Min": low}, {f"{axis}Max": high}] + 3 * [{f"{axis}Min": low, f"{axis}Max": high}])
    return plot


def flaw(tex):
    subprocess.run(["pdflatex", "-interaction=batchmode", "-halt-on-error", tex.name], cwd=tex.parent, capture_output=True)
    log = tex.with_suffix(".log").read_text(errors="replace").splitlines()
    problems = [line for line in log if line.startswith(("!", "Overfull", "Missing character"))]
    return problems[0] if problems else None if "(1 page," in "".join(log) else "not one page"


program = build()
with tempfile.TemporaryDirectory() as work:
    for name, experiment in experiments(int(sys.argv[1]) if len(sys.argv) > 1 else 20):
        config = Path(work, f"{name}.json")
        config.write_text(json.dumps(experiment))
        run = subprocess.run([*program, config, "--out", Path(work, name), "--quiet"], capture_output=True, text=True)
        if run.returncode != 0:
            sys.exit(f"FAILED: {name}: {run.stderr}")
    flaws = {tex.relative_to(work): flaw(tex) for tex in sorted(Path(work).glob("*/*.tex"))}

if any(flaws.values()) or not flaws:
    sys.exit("FAILED:\n" + "\n".join(f"{tex}: {problem}" for tex, problem in flaws.items() if problem))
print(f"{len(flaws)} plots compile, each on one page")
