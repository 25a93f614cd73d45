#!/usr/bin/env bash
# Checks under emulation that ARM64 gives the same bytes in every table, and the same numbers in results.json, as this machine.
# Arguments are experiment files; the default is scripts/arm64-mix.json, which needs a curve for each kernel and formula.
# Debian: apt-get install qemu-user libc6-arm64-cross libstdc++6-arm64-cross
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
libraries=${QEMU_LD_PREFIX:-/usr/aarch64-linux-gnu}
if ! command -v qemu-aarch64 >/dev/null || [[ ! -e $libraries/lib/libstdc++.so.6 ]]; then
  echo "This needs qemu-aarch64, and ARM64's C and C++ libraries in $libraries; see the top of $0" >&2
  exit 2
fi
(($#)) || set -- "$root/scripts/arm64-mix.json"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

build() { dotnet build "$root/CcsrSim.csproj" --artifacts-path "$work/build" --verbosity quiet -p:RunAnalyzers=false "$@"; }
build --output "$work/native" >"$work/log" || { cat "$work/log" >&2; exit 1; }
build --output "$work/arm64" --runtime linux-arm64 --self-contained >"$work/log" || { cat "$work/log" >&2; exit 1; }

for experiment in "$@"; do
  rm -rf "$work/results"
  options=("$experiment" --quiet --set 'plots=[]')
  dotnet "$work/native/CcsrSim.dll" "${options[@]}" --out "$work/results/native" >/dev/null
  # The emulator cannot follow the JIT's double mapping of code.
  DOTNET_EnableWriteXorExecute=0 qemu-aarch64 -L "$libraries" "$work/arm64/CcsrSim" "${options[@]}" --threads 1 \
    --out "$work/results/arm64" >/dev/null

  python3 - "$work/results/native" "$work/results/arm64" "$experiment" <<'PYTHON'
import difflib, json, sys
from pathlib import Path

def content(folder: Path) -> list[str]:
    """The tables, and every number of results.json as it is written, less those about the machine and the time."""
    results = json.loads((folder / "results.json").read_bytes(), parse_float=str)
    del results["machine"], results["timings"]
    points = results.pop("points")
    lines = [f"{point['curve']}: {key} = {value}" for point in points for key, value in point.items() if key != "seconds"]
    tables = [f"{table.name}: {line}" for table in sorted(folder.glob("*.csv")) for line in table.read_bytes().split(b"\n")]
    return lines + json.dumps(results, indent=1).splitlines() + tables

native, arm64 = map(Path, sys.argv[1:3])
emulated = json.loads((arm64 / "results.json").read_bytes())
assert emulated["machine"]["architecture"] == "Arm64" and emulated["points"] and not emulated["partial"]
if differences := list(difflib.unified_diff(content(native), content(arm64), "this machine", "ARM64", n=0, lineterm="")):
    sys.exit("\n".join(differences[:60]))
print(f"{sys.argv[3]}: ARM64 gives the same results at all {len(emulated['points'])} points")
PYTHON
done
