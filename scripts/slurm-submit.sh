#!/usr/bin/env bash
# `ccsrsim slurm` with short flags.
set -euo pipefail

usage() {
  cat >&2 <<'TEXT'
usage: slurm-submit.sh [-n SHARDS] [-c CPUS] [-o DIR] [-s SBATCH_OPTION]... CONFIG [OPTION]...
  -n  array tasks (default 10)
  -c  CPUs for each task, and for the merge (default 1)
  -o  output folder, on a file system that all nodes share (default results/<CONFIG's file name>)
  -s  an option for every sbatch call, such as -s --time=8:00:00
What follows CONFIG goes to `ccsrsim slurm`, such as --set PATH=VALUE or --throttle N.
CCSRSIM names an installed program. Without it, this checkout is built.
TEXT
  exit 2
}

shards=10 cpus=1 out='' options=()
while getopts n:c:o:s:h option; do
  case $option in
    n) shards=$OPTARG ;;
    c) cpus=$OPTARG ;;
    o) out=$OPTARG ;;
    s) options+=("--sbatch=$OPTARG") ;;
    *) usage ;;
  esac
done
shift $((OPTIND - 1))
[[ $# -ge 1 ]] || usage

program=(dotnet run --project "$(dirname "$(realpath "$0")")/../CcsrSim.csproj" --)
[[ -z ${CCSRSIM:-} ]] || program=("$CCSRSIM")
options+=(--shards "$shards" --cpus "$cpus" --out "${out:-results/$(basename "$1" .json)}")
exec "${program[@]}" slurm "${options[@]}" "$@"
