#!/usr/bin/env python3
"""Measures how time and memory grow with trials, points, shards and running time. Linux only."""
import argparse
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

from program import ROOT, build

CODED = {"code": "802.11n-648-1/2"}


class Bench:
    def __init__(self, work: Path):
        self.work, self.program = work, build()

    def config(self, settings: dict) -> Path:
        path = self.work / "e.json"
        path.write_text(json.dumps(settings))
        return path

    def start(self, *arguments, out: str = "out") -> subprocess.Popen:
        return subprocess.Popen([*self.program, *arguments, "--out", self.work / out, "--quiet", "--fresh"], stdout=subprocess.DEVNULL)

    def report(self, name: str, *arguments, out: str = "out") -> None:
        started = time.monotonic()
        _, status, usage = os.wait4(self.start(*arguments, out=out).pid, 0)
        assert status == 0, f"{name} failed"
        checkpoint = (self.work / out / "checkpoint").stat().st_size
        print(f"{name}: {time.monotonic() - started:.2f} s, {usage.ru_utime + usage.ru_stime:.2f} s of CPU, "
              f"{usage.ru_maxrss / 1024:.0f} MB, checkpoint {checkpoint / 1024:.0f} kB", flush=True)

    def trials(self) -> None:
        self.report("1,000 trials", self.config({**CODED, "ebN0Db": 2, "stop": {"trials": 1000}}), "--no-plots")
        self.report("fig8", ROOT / "configs/fig8.json")
        self.report("fig8, ten times the trials", ROOT / "configs/fig8.json", "--set", "stop.minTrials=1e5", "--set", "stop.errors=2000")

    def points(self) -> None:
        for count in (1000, 10_000):
            snrs = {"from": 0, "to": 10 - 10 / count, "step": 10 / count}
            self.report(f"{count} points of 1,000 trials", self.config({"ebN0Db": snrs, "stop": {"trials": 1000}}), "--no-plots")

    def shards(self) -> None:
        config = self.config({**CODED, "ebN0Db": [4, 8], "stop": {"trials": 1e6}})
        self.report("one machine, one thread", config, "--threads", "1", "--no-plots", out="alone")
        self.report("shard 0 of 100", config, "--threads", "1", "--shard", "0/100", out="0")
        for first in range(1, 100, os.cpu_count()):
            batch = range(first, min(first + os.cpu_count(), 100))
            for process in [self.start(config, "--threads", "1", "--shard", f"{i}/100", out=str(i)) for i in batch]:
                assert process.wait() == 0
        self.report("merge of 100", "merge", config, *(self.work / str(i) for i in range(100)), "--no-plots")
        assert (self.work / "out/results.csv").read_bytes() == (self.work / "alone/results.csv").read_bytes(), "the merge differs"

    def soak(self) -> None:
        process = self.start(self.config({**CODED, "ebN0Db": 19, "stop": {"trials": 1e12}}))
        for minute in range(1, 16):
            time.sleep(60)
            resident = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
            print(f"minute {minute}: {resident / 2**20:.0f} MB, checkpoint {(self.work / 'out/checkpoint').stat().st_size / 1024:.0f} kB", flush=True)
        asked = time.monotonic()
        process.terminate()
        print(f"SIGTERM: exit code {process.wait()} after {time.monotonic() - asked:.2f} s")
        print((self.work / "out/results.csv").read_text())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["trials", "points", "shards", "soak"], help="soak takes 15 minutes")
    part = parser.parse_args().part
    with tempfile.TemporaryDirectory() as folder:
        getattr(Bench(Path(folder)), part)()
