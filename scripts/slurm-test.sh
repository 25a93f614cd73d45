#!/usr/bin/env bash
# Tests `ccsrsim slurm` on a real one-node Slurm, which it installs, starts in a private network, and stops.
# Needs root on Debian or Ubuntu, and takes about four minutes, most of it waiting. CCSRSIM may name a built program.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")

if [[ ${1:-} != --inside ]]; then
  if ! command -v slurmctld slurmd sbatch munged ip | wc -l | grep -qx 5; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends slurmctld slurmd slurm-client munge iproute2
  fi
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  if [[ -z ${CCSRSIM:-} ]]; then
    dotnet publish "$root/CcsrSim.csproj" --output "$work/program" --verbosity quiet
    export CCSRSIM=$work/program/CcsrSim
  fi
  # When the first process of a PID namespace ends, every daemon and job in it ends too.
  timeout 600 unshare --net --pid --fork --mount-proc --kill-child "$0" --inside "$work"
  exit
fi

work=$2
chmod 755 "$work"
# Slurm resolves no address, not even the loopback's, unless some other interface has one.
ip link set lo up
ip link add near type veth peer name far
ip address add 192.0.2.1/24 dev near
ip link set near up
ip link set far up

export SLURM_CONF=$work/slurm.conf
mkdir "$work/state" "$work/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
AuthInfo=socket=$work/munge.socket,cred_expire=5
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MaxArraySize=2
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES State=UP
CONF
(umask 077 && head -c 128 /dev/urandom >"$work/munge.key")
munged --force --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munge.pid" \
  --log-file="$work/munge.log" --seed-file="$work/munge.seed"
slurmctld -D >"$work/slurmctld.log" 2>&1 &
slurmd -D -N node >"$work/slurmd.log" 2>&1 &

wait_for() {
  for _ in $(seq 1500); do
    if eval "$1" 2>/dev/null; then return; fi
    sleep 0.2
  done
  echo "FAILED: timed out waiting for: $1" >&2
  tail -n 20 "$work"/*.log >&2
  exit 1
}
wait_for 'sinfo --noheader | grep -q idle'

queue_is_empty() { test -z "$(squeue --noheader)"; }
first_job() { grep -o '[0-9]\+' | head -n 1; }

# Four shards need two arrays here. One shard is requeued, and one is cancelled while the throttle holds it back.
config="$work/my experiment.json" out="$work/on 100% cluster"
echo '{ "ebN0Db": [4, 10], "code": "802.11n-648-1/2", "stop": { "errors": 40000 } }' >"$config"
array=$("$root/scripts/slurm-submit.sh" -n 4 -c 1 -o "$out" "$config" --set seed=7 --throttle 1 | first_job)
wait_for "grep -q 'shard 0/4' '$out/shard-0/ccsrsim.log'"
sleep 0.5
test "$(squeue --noheader --array --states=running | wc -l)" -eq 1
scontrol requeue "${array}_0"
scancel "$((array + 1))_1"
wait_for queue_is_empty

"$CCSRSIM" "$config" --set seed=7 --out "$work/alone" --quiet --no-plots >/dev/null
cmp "$work/alone/results.csv" "$out/results.csv"
grep -q 'Interrupted' "$out/logs/shard-0.log"
grep -q 'the rest came from stored counts' "$out/logs/shard-0.log"
grep -q 'shard 2/4' "$out/logs/shard-2+0.log"
grep -q 'shard-3: it has no checkpoint' "$out/logs/merge.log"
test "$(grep -h ' points\?, ' "$out"/shard-*/ccsrsim.log "$out/ccsrsim.log" | grep -vc ', 1 thread')" -eq 0
echo "Slurm: with two throttled arrays, a requeued shard and a cancelled one, the merged results equal a single machine's"

# A shard of 70 s, with a minute for each job: it is warned at least twice, and must leave nothing to the merge.
out=$work/limited
echo '{ "ebN0Db": 10, "stop": { "trials": 1e12, "maxSeconds": 70 }, "plots": [] }' >"$config"
"$CCSRSIM" slurm "$config" --shards 1 --out "$out" --sbatch --time=1 >/dev/null
wait_for queue_is_empty
requeues=$(grep -c 'goes back to the queue' "$out/logs/shard-0.log")
test "$requeues" -ge 2
grep -q ',maxSeconds,' "$out/results.csv"
grep -q '^0 new trials' "$out/logs/merge.log"
echo "Slurm: a shard at its time limit requeued itself $requeues times, and left no work to the merge"
