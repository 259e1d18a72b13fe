# shellcheck shell=bash
# Sourced by test-slurm.sh. Runs a one-node Slurm cluster on loopback from a folder of its own,
# touching neither the system's configuration nor its daemons.

daemons=()

# await WHAT COMMAND...: waits up to a minute for COMMAND to succeed.
await() {
  local what=$1 deadline=$((SECONDS + 60))
  shift
  until "$@"; do
    ((SECONDS < deadline)) || fail "timed out waiting for $what"
    sleep 0.1
  done
}

# listeners PORT: the addresses that listen on PORT, in the kernel's hexadecimal.
listeners() {
  cat /proc/net/tcp /proc/net/tcp6 2>/dev/null |
    awk -v port="$(printf '%04X' "$1")" '$4 == "0A" && split($2, local, ":") && local[2] == port { print local[1] }'
}

# free_port FROM: the first port from there on that nothing listens on.
free_port() {
  local port=$1
  while [[ -n $(listeners "$port") ]]; do ((port += 1)); done
  echo "$port"
}

node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

start_slurm() {
  local home=$1 host user controller_port node_port port
  host=$(hostname -s)
  user=$(id -un)
  # Told not to listen everywhere, the daemons listen on the address of the host's name.
  [[ $(getent ahostsv4 "$(hostname)" | awk '{ print $1; exit }') == 127.0.0.1 ]] ||
    fail "$(hostname) does not resolve to 127.0.0.1; run: unshare --uts sh -c 'hostname localhost && make test-slurm'"
  controller_port=$(free_port $((20000 + $$ % 10000)))
  node_port=$(free_port $((controller_port + 1)))

  mkdir -p "$home"/{state,spool}
  chmod 755 "$home"
  export SLURM_CONF=$home/slurm.conf
  cat >"$SLURM_CONF" <<END
ClusterName=workbench
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$user
SlurmdUser=$user
AuthType=auth/munge
AuthInfo=socket=$home/munge.socket,cred_expire=5
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=ALL Default=YES
PartitionName=other Nodes=ALL
END

  mungekey --create --keyfile="$home/munge.key"
  munged --foreground --origin=127.0.0.1 --key-file="$home/munge.key" --socket="$home/munge.socket" \
    --pid-file="$home/munged.pid" --seed-file="$home/munged.seed" >"$home/munged.out" 2>&1 &
  daemons+=($!)
  await munged test -S "$home/munge.socket"
  slurmctld -D >"$home/slurmctld.out" 2>&1 &
  daemons+=($!)
  slurmd -D -N "$host" >"$home/slurmd.out" 2>&1 &
  daemons+=($!)
  await 'an idle node' node_is_idle
  for port in "$controller_port" "$node_port"; do
    [[ $(listeners "$port") == 0100007F ]] || fail "port $port is not on loopback alone"
  done
}

stop_slurm() {
  local i
  # Jobs would outlive the daemons.
  if ((${#daemons[@]} == 3)) && scontrol ping >/dev/null; then
    scancel --me || true
    for ((i = 0; i < 50; i++)); do
      queue_is_empty && break
      sleep 0.1
    done
  fi
  for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
    kill "${daemons[i]}" 2>/dev/null || true
    wait "${daemons[i]}" || true
  done
}
