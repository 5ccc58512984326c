#!/usr/bin/env bash
# Tests slurm-sweep.sh on a private one-host Slurm that listens on loopback: one task is
# requeued, another is cancelled and resubmitted, and the merge must equal an unsharded run.
# The shards are more than an array may have, and their folder has Slurm's % patterns in its name.
# It needs root, and Debian's slurm-wlm and munge or their like.
set -euo pipefail
sweep=$(cd "$(dirname "$0")" && pwd)/slurm-sweep.sh
: "${SCC_SIM:?name the program, or run make test-slurm}"
for tool in munged slurmctld slurmd sbatch; do
  command -v $tool >/dev/null || { echo "$tool is missing: apt-get install slurm-wlm munge" >&2; exit 1; }
done

work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
mkdir state spool
dir='100%a %j sweep' daemons=()
finish() {
  status=$?
  timeout 10 scancel --me 2>/dev/null || true
  [ $status = 0 ] || tail -n 15 ./*.log "$dir"/*.log >&2 || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$work"
}
export SLURM_CONF=$work/slurm.conf
port=$((20000 + RANDOM % 10000))
cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
SlurmUser=$(id -un)
AuthInfo=socket=$work/munge.socket,cred_expire=5
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MaxArraySize=2
MpiDefault=none
MailProg=/bin/true
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=3
PartitionName=main Nodes=localhost Default=YES State=UP
CONF
trap finish EXIT

# await DESCRIPTION COMMAND... waits for the command to succeed.
await() {
  local deadline=$((SECONDS + 120))
  while [ $SECONDS -lt $deadline ]; do
    "${@:2}" >/dev/null 2>&1 && return
    sleep 0.5
  done
  echo "timed out waiting for $1" >&2
  return 1
}
idle() { [ "$(sinfo -h -o %t)" = idle ]; }
drained() { [ -z "$(squeue -h)" ]; }

(umask 077 && head -c 128 /dev/urandom >munge.key)
munged --foreground --force --key-file munge.key --socket "$work/munge.socket" --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" 2>munged.log &
daemons+=($!)
await munged test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N localhost >slurmd.log 2>&1 &
daemons+=($!)
await "an idle node" idle

options=(--decoder isabm --snr 6.5,6.55 --blocks 3e5 --sampling direct)
read -r first second < <("$sweep" 3 "$dir" "${options[@]}" | sed 's/array job \([0-9]*\),\([0-9]*\).*/\1 \2/')
await "a checkpoint of task 1" grep -q running "$dir"/shard-1.csv
await "a checkpoint of task 2" grep -q running "$dir"/shard-2.csv
scancel "${first}_1"
scontrol requeue "${second}_0"
await "the first merge" drained
grep -q interrupted "$dir"/shard-1.csv
grep -q interrupted "$dir"/shard-2+0.log
grep 'shard 1/3' "$dir"/merge.log
if grep 'shard.* 2/3' "$dir"/merge.log; then exit 1; fi

TASKS=1 "$sweep" 3 "$dir" "${options[@]}" --plot merged.svg
await "the second merge" drained
test -s merged.svg
"$SCC_SIM" run "${options[@]}" --quiet --out whole.csv >/dev/null
without_seconds() { cut -d, -f1-17,19- "$1"; }
diff <(without_seconds whole.csv) <(without_seconds "$dir"/merged.csv)
echo "ok: after a requeue and a resubmission, the merged shards equal the unsharded run"
