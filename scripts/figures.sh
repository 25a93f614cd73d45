#!/usr/bin/env bash
# Reproduces the paper's Figs. 3 to 9 in results/. Arguments are passed on, for example --fresh or configs/table1.json.
set -euo pipefail
cd "$(dirname "$0")/.."
exec dotnet run -- configs/fig{3,4,5,6,7,8,9}.json "$@"
