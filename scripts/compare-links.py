#!/usr/bin/env python3
"""Times whole links against each other in interleaved runs, and prints the ratios."""
import argparse
import json
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

from program import ROOT, build

CODED = {"code": "802.11n-648-1/2"}
C2 = {**CODED, "channel": "independent", "ebN0Db": 4}
FIXED = {"code": "802.11n-1296-1/2", "ebN0Db": 3, "decoder": {"iterations": 10, "earlyTermination": False}}
BEYOND = {
    "1×2": {"antennas": {"receive": 2}},
    "2×2 Alamouti": {"antennas": {"transmit": 2, "receive": 2, "scheme": "alamouti"}},
    "2×2": {"antennas": {"transmit": 2, "receive": 2}},
    "4×4": {"antennas": {"transmit": 4, "receive": 4}},
    "Doppler, 70 Hz": {"channel": {"dopplerHz": 70}},
}
# The paper's links, with the trials that take about half a second.
PAPER = {
    "C1": ({**CODED, "modulation": "BPSK", "channel": {"model": "awgn"}, "ebN0Db": 2}, 600_000),
    "C2": ({**C2, "channel": {"model": "independent"}}, 500_000),
    "C3": ({"channel": {"model": "independent"}, "ebN0Db": 10}, 1_000_000),
    "CCSR, coded": ({**CODED, "protocol": "ccsr", "rounds": 4, "threshold": 0.36, "ebN0Db": 2}, 300_000),
    "CCSR, uncoded": ({"protocol": "ccsr", "rounds": 2, "threshold": 0.1, "ebN0Db": 12}, 350_000),
    "Time domain": ({**CODED, "ofdm": {"domain": "time"}, "ebN0Db": 10}, 100_000),
    "Time domain, TDL-C": ({**CODED, "ofdm": {"domain": "time"}, "channel": {"profile": "TDL-C"}, "ebN0Db": 10}, 12_000),
}


def start(program: list[str], folder: Path, link: dict, trials: int, threads: int = 1) -> subprocess.Popen:
    """A first short curve has the kernels compiled before the timed one starts."""
    folder.mkdir(exist_ok=True)
    warm_up = {"seed": 2, "stop": {"trials": max(trials // 100, 1)}}
    (folder / "e.json").write_text(json.dumps({**link, "stop": {"trials": trials}, "plots": [], "curves": [warm_up, {}]}))
    command = [*program, folder / "e.json", "--out", folder, "--fresh", "--quiet", "--threads", str(threads)]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL)


def finish(process: subprocess.Popen, folder: Path) -> tuple[float, float]:
    """Trials a second, and the peak memory in MB."""
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"the run of {folder / 'e.json'} failed")
    point = json.loads((folder / "results.json").read_text())["points"][-1]
    return point["trials"] / point["seconds"], usage.ru_maxrss / 1024


def rate(program: list[str], link: dict, trials: int, threads: int = 1) -> float:
    return finish(start(program, work / "a", link, trials, threads), work / "a")[0]


def compare(name: str, first, second) -> None:
    pairs = [(first(), second()) for _ in range(options.runs)]
    ratios = sorted(a / b for a, b in pairs)
    best = [max(side) for side in zip(*pairs)]
    print(f"| {name} | {statistics.median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f}) | {best[0] / best[1]:.2f} |", flush=True)


def beyond(program: list[str]) -> None:
    """Antennas and motion, over one antenna with neither."""
    for name, change in BEYOND.items():
        compare(name, lambda: rate(program, {**FIXED, **change}, 80_000), lambda: rate(program, FIXED, 200_000))


def threads(program: list[str]) -> None:
    """Two threads, over two processes."""
    def processes() -> float:
        running = [(start(program, work / name, C2, 1_200_000), work / name) for name in "ab"]
        return sum(finish(*run)[0] for run in running)

    compare("C2", lambda: rate(program, C2, 2_400_000, threads=2), processes)


def rule(_: list[str]) -> None:
    """The sample that resends the weakest symbols, over CCSR at a threshold that resends as many."""
    subprocess.run(["dotnet", "build", ROOT / "samples/Protocol/weakest.cs", "--output", work / "rule", "--verbosity", "quiet"],
                   check=True, stdout=subprocess.DEVNULL)
    program = ["dotnet", str(work / "rule/weakest.dll")]
    for name, link, count in [("Coded", {**CODED, "ebN0Db": 2, "rounds": 4}, 98), ("Uncoded", {"ebN0Db": 12, "rounds": 2}, 155)]:
        compare(name, lambda: rate(program, {**link, "protocol": "weakest", "parameters": {"count": count}}, 250_000),
                lambda: rate(program, {**link, "protocol": "ccsr", "threshold": 0.36}, 250_000))


def growth(program: list[str]) -> None:
    """The time of a trial at ten times the rounds or the length, with antennas, motion and subbands all on."""
    base = {"esN0Db": 10, "code": {"standard": "NR", "mcs": 9, "resourceBlocks": 25}, "antennas": {"transmit": 2, "receive": 2},
            "channel": {"profile": "TDLC300", "dopplerHz": 100}, "protocol": "ir-sr", "threshold": 0.1, "feedback": {"subband": 12},
            "rounds": 4, "forceAllRounds": True, "decoder": {"iterations": 5, "earlyTermination": False}}
    for name, link in [("As it is", base), ("40 rounds", {**base, "rounds": 40}),
                       ("250 resource blocks", {**base, "code": {**base["code"], "resourceBlocks": 250}})]:
        memory = finish(start(program, work / "a", link, 100), work / "a")[1]
        compare(f"{name} ({memory:.0f} MB)", lambda: rate(program, base, 1000), lambda: rate(program, link, 100 if link != base else 1000))


def paper(program: list[str]) -> None:
    """The paper's links, over the build that --other names."""
    for name, (link, trials) in PAPER.items():
        compare(name, lambda: rate(program, link, trials), lambda: rate([options.other], link, trials))


CHECKS = {check.__name__: check for check in (beyond, threads, rule, growth, paper)}
parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
parser.add_argument("check", choices=CHECKS, help="\n".join(f"{name}: {check.__doc__}" for name, check in CHECKS.items()))
parser.add_argument("--runs", type=int, default=5, help="pairs of runs for each row (default 5)")
parser.add_argument("--program", help="a built ccsrsim to time, in place of this checkout's")
parser.add_argument("--other", help="another built ccsrsim, for the check named paper")
options = parser.parse_args()
if options.check == "paper" and not options.other:
    parser.error("paper needs --other")
with tempfile.TemporaryDirectory() as temporary:
    work = Path(temporary)
    print("| Case | Median of pairs (range) | Best over best |\n|---|---|---|")
    CHECKS[options.check]([options.program] if options.program else build())
