#!/bin/bash
# cluster.sh COMMAND...: run COMMAND against a one-node Slurm cluster of its own,
# on loopback and in a temporary folder, and then stop the cluster.
# It needs root, and installs Debian's packages if they are missing.
set -euo pipefail
PATH=$PATH:/usr/sbin

if [ $# -eq 0 ] || [ "$(id -u)" -ne 0 ]; then
	echo "usage, as root: $0 COMMAND..." >&2
	exit 2
fi
if ! hash slurmctld slurmd sbatch munged 2>/dev/null; then
	export DEBIAN_FRONTEND=noninteractive
	apt-get update -qq
	apt-get install -y -qq --no-install-recommends slurmctld slurmd slurm-client munge >/dev/null
fi

dir=$(mktemp -d /tmp/fbb-slurm.XXXXXX) # short, for the sockets in it
chmod 755 "$dir"                       # munged insists that all can reach its socket
export SLURM_CONF=$dir/slurm.conf
daemons=()
ready=false

stop() {
	local status=$?
	if $ready; then
		rm -f "$dir/hold"
		scancel --user=root || true
		for _ in $(seq 50); do
			[ -z "$(squeue --noheader)" ] && break
			sleep 0.2
		done
	fi
	for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
		kill "${daemons[i]}" 2>/dev/null || true
		wait "${daemons[i]}" || true
	done
	[ $status -eq 0 ] || tail -n 20 "$dir"/*.log >&2
	rm -rf "$dir"
}
trap stop EXIT

# start NAME ARGS...: run a daemon as a child of this script.
start() {
	"$@" >"$dir/$1.log" 2>&1 &
	daemons+=($!)
}

# await WHAT COMMAND...: wait up to 30 s for COMMAND to succeed.
await() {
	for _ in $(seq 150); do
		"${@:2}" && return
		sleep 0.2
	done
	echo "$0: gave up waiting for $1" >&2
	return 1
}

in_use() { grep -qs "$(printf ':%04X ' "$1")" /proc/net/tcp /proc/net/tcp6; }
listening() { grep -qs "$(printf ':%04X 00000000:0000 0A' "$1")" /proc/net/tcp; }
idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }

port=$((20000 + RANDOM % 10000))
while in_use $port || in_use $((port + 1)); do port=$((port + 2)); done

# The small MaxArraySize makes a study need several arrays.
cat >"$SLURM_CONF" <<CONF
ClusterName=fbb
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$dir/munge.socket
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,requeue_delay=0
MaxArraySize=4
Epilog=$dir/epilog
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=node Default=YES State=UP
CONF
# A test keeps an ending job in the state COMPLETING by making the file "hold".
printf '#!/bin/sh\nwhile [ -e %s/hold ]; do /bin/sleep 0.1; done\n' "$dir" >"$dir/epilog"
chmod 755 "$dir/epilog"
mkdir "$dir/state" "$dir/spool"
(umask 077 && head -c 128 /dev/urandom >"$dir/munge.key")

start munged --foreground --socket="$dir/munge.socket" --key-file="$dir/munge.key" \
	--pid-file="$dir/munged.pid" --seed-file="$dir/munged.seed"
await munged test -S "$dir/munge.socket"
start slurmctld -D
await slurmctld listening $port
start slurmd -D -N node
await "the node" idle
ready=true

"$@"
