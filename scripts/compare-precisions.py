#!/usr/bin/env python3
"""Measures what the default precision loses against float32 on some codes, at several depths of the FER.

For each depth it finds the Eb/N0, and runs both precisions there on the same random draws. The loss is the logarithm of the
ratio of their errors, over the slope of the default's curve on the way there.
"""
import argparse
import csv
import json
import math
import subprocess
import tempfile
from pathlib import Path

from program import build


def simulate(program: list[str], link: dict, snr: float, stop: dict, precision: str) -> tuple[int, float]:
    """The trials, and the FER after the last round."""
    decoder = {**link.get("decoder", {}), "precision": precision}
    with tempfile.TemporaryDirectory() as folder:
        table = subprocess.run([*program, "-", "--out", folder, "--format", "csv", "--quiet", "--no-plots", "--threads", "1"],
                               input=json.dumps({**link, "decoder": decoder, "ebN0Db": round(snr, 3), "stop": stop}),
                               stdout=subprocess.PIPE, text=True, check=True).stdout
    row = next(csv.DictReader(table.splitlines()))
    return int(row["trials"]), float(row["residual_fer"])


def measure(program: list[str], link: dict, options: argparse.Namespace) -> list[str]:
    snr, slope, cells, last = options.start, 4.0, [], None  # slope: the fall of ln FER over 1 dB
    for depth in options.depths:
        errors = min(max(options.errors, int(1e5 * depth)), 10 * options.errors)
        stop = {"metric": "residual_fer", "errors": errors, "minTrials": 100, "maxTrials": int(2 * errors / depth)}
        while True:
            if last:
                snr = last[0] + (max(-1, min(1, math.log(last[1] / depth) / slope * 0.85)) if last[1] < 0.9 else 0.3)
            trials, fer = simulate(program, link, snr, stop, options.precision)
            level = max(fer, 0.5 / trials)
            if last and abs(math.log(level / last[1])) > 0.5:
                slope = max(0.1, math.log(last[1] / level) / (snr - last[0]))
            last = (snr, level)
            if depth / 2 < fer < depth * 1.5:
                break
        if not cells:
            slope = max(0.1, math.log(simulate(program, link, snr - 0.1, {"trials": trials}, options.precision)[1] / fer) / 0.1)
        exact = simulate(program, link, snr, {"trials": trials}, "float32")[1]
        loss = f"{math.log(fer / exact) / slope:+.3f}" if exact else "unbounded"
        cells.append(f"{snr:.2f} dB, {fer:.1e}: {fer * trials:.0f} / {exact * trials:.0f}, {loss}")
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("codes", nargs="+", help="built-in names, matrix files, or the JSON of a code setting")
    parser.add_argument("--depths", type=float, nargs="+", default=[1e-2, 1e-4], help="FERs, falling (default 1e-2 1e-4)")
    parser.add_argument("--errors", type=int, default=50, help="the fewest errors at a depth (default 50)")
    parser.add_argument("--start", type=float, default=1, help="the Eb/N0 to search from (default 1)")
    parser.add_argument("--link", type=json.loads, default={}, help="more settings, as JSON; the default is BPSK on awgn")
    parser.add_argument("--precision", default="auto", help="the precision to measure (default auto)")
    parser.add_argument("--program", help="a built CcsrSim, in place of building this one")
    options = parser.parse_args()
    program = [options.program] if options.program else build()
    print("| Code |" + "".join(f" Near {depth:g}: errors / float32's, loss in dB |" for depth in options.depths))
    for name in options.codes:
        code = json.loads(name) if name.startswith("{") else {"file": name} if Path(name).is_file() else name
        link = {"modulation": "BPSK", "channel": {"model": "awgn"}, "code": code, **options.link}
        print(f"| {name} | " + " | ".join(measure(program, link, options)) + " |", flush=True)


if __name__ == "__main__":
    main()
