#!/usr/bin/env bash
# Submits an experiment as a Slurm job array of shards, and a merge job that follows it.
set -euo pipefail

usage() {
  cat >&2 <<'TEXT'
usage: slurm-submit.sh [-n SHARDS] [-c CPUS] [-o DIR] [-s SBATCH_OPTION]... CONFIG [--set PATH=VALUE]...
  -n  array tasks (default 10)
  -c  CPUs for each task, and for the merge (default 1)
  -o  output folder, on a file system that all nodes share (default results/<CONFIG's file name>)
  -s  an option for both sbatch calls, such as -s --time=8:00:00
CCSRSIM names an installed program. Without it, this checkout is built into DIR/program.
TEXT
  exit 2
}

# Slurm runs this same file as the job. exec lets its signals reach the program, which then saves and stops.
if [[ ${1:-} == --job ]]; then
  step=$2 program=$3 out=$4 shards=$5 config=$6
  shift 6
  cpus=${SLURM_CPUS_PER_TASK:-1}
  export DOTNET_PROCESSOR_COUNT=$cpus
  if [[ $step == shard ]]; then
    exec "$program" run "$config" --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$out/shard-$SLURM_ARRAY_TASK_ID" --threads "$cpus" "$@"
  fi
  folders=()
  for ((shard = 0; shard < shards; shard++)); do folders+=("$out/shard-$shard"); done
  mkdir -p "${folders[0]}"
  exec "$program" merge "$config" "${folders[@]}" --out "$out" --threads "$cpus" "$@"
fi

shards=10 cpus=1 out='' options=()
while getopts n:c:o:s:h option; do
  case $option in
    n) shards=$OPTARG ;;
    c) cpus=$OPTARG ;;
    o) out=$OPTARG ;;
    s) options+=("$OPTARG") ;;
    *) usage ;;
  esac
done
shift $((OPTIND - 1))
[[ $# -ge 1 && $shards =~ ^[1-9][0-9]*$ && $cpus =~ ^[1-9][0-9]*$ ]] || usage
command -v sbatch >/dev/null || { echo "error: sbatch is not on the PATH; run this on a Slurm login node" >&2; exit 2; }
config=$(realpath -m "$1") script=$(realpath "$0")
shift
out=$(realpath -m "${out:-results/$(basename "$config" .json)}")
mkdir -p "$out/logs"

if [[ -n ${CCSRSIM:-} ]]; then
  program=$(realpath "$(command -v "$CCSRSIM")")
else
  dotnet publish "$(dirname "$script")/../CcsrSim.csproj" --output "$out/program" --verbosity quiet >&2
  program=$out/program/CcsrSim
fi
"$program" validate "$config" "$@" | tail -n 1 >&2

submit() {
  sbatch --parsable --requeue --open-mode=append --ntasks=1 --cpus-per-task="$cpus" "${options[@]}" "$@" | cut -d';' -f1
}
logs=${out//%/%%}/logs
array=$(submit --job-name=ccsrsim-shard --array="0-$((shards - 1))" --output="$logs/shard-%a.log" \
  "$script" --job shard "$program" "$out" "$shards" "$config" "$@")
# afterany: the merge also follows shards that failed or ran out of time, and computes what they left.
merge=$(submit --job-name=ccsrsim-merge --dependency="afterany:$array" --output="$logs/merge.log" \
  "$script" --job merge "$program" "$out" "$shards" "$config" "$@")
echo "array $array, merge $merge; results will be in $out"
