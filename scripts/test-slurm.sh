#!/usr/bin/env bash
# Tests --slurm against real Slurm on this machine: scripts/test-slurm.sh WORKBENCH
# It needs Debian's slurmctld, slurmd, slurm-client and munge.
set -euo pipefail

fail() {
  echo "FAIL: $*" >&2
  exit 1
}

workbench=$(realpath "${1:?usage: scripts/test-slurm.sh WORKBENCH}")
PATH=$PATH:/usr/sbin
for program in munged mungekey slurmctld slurmd sbatch; do
  command -v "$program" >/dev/null || fail "$program is missing; install slurmctld, slurmd, slurm-client and munge"
done
# On a real cluster these would redirect or reshape the jobs.
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SCANCEL_@}" "${!SINFO_@}"
# shellcheck source=scripts/private-slurm.sh
source "$(dirname "$0")/private-slurm.sh"

work=$(mktemp -d)
chmod 755 "$work"
finish() {
  local status=$?
  stop_slurm
  ((status == 0)) || find "$work" -name '*.out' -exec tail -n 15 {} + >&2
  rm -rf "$work"
}
trap finish EXIT
trap 'exit 130' INT TERM

passed=0
scenario() {
  mkdir "$work/$1"
  cd "$work/$1"
  "$1"
  passed=$((passed + 1))
  echo "ok  $1 (at $SECONDS s)"
}

# submit ARG...: runs the workbench with --slurm, and sets array and merge to the jobs' ids.
submit() {
  local reply
  reply=$("$workbench" "$@")
  [[ $reply =~ array\ ([0-9]+)\ and\ merge\ job\ ([0-9]+) ]] || fail "unexpected reply: $reply"
  array=${BASH_REMATCH[1]} merge=${BASH_REMATCH[2]}
}

job_has() { [[ $(scontrol --oneliner show job "$1") == *" $2 "* ]]; }
expect_job() { job_has "$@" || fail "job $1 lacks $2: $(scontrol show job "$1")"; }

array_and_merge() {
  local search=(verify twolayer.theorem1 protect.cut-count --seed 7 --format markdown)
  submit "${search[@]}" --slurm 3 --sbatch=--partition=other --sbatch=--time=5
  "$workbench" "${search[@]}" >expected
  await 'the jobs' queue_is_empty
  cmp expected workbench-verify-*/result.md
  for job in "${array}_3" "$merge"; do
    expect_job "$job" Partition=other
    expect_job "$job" TimeLimit=00:05:00
    expect_job "$job" JobState=COMPLETED
  done
}

# The script of --dry-run is run, so this covers it too.
awkward_arguments() {
  local text=$'it\'s "100%a" $(touch injected)\r\n#SBATCH --partition=absent\nEND\n' status=0
  local search=(check $'bandwidth == (n-1)/k\r\n or n % 100 == 0' --system protect --n 2..12)
  mkdir "$text"
  cd "$text"
  "$workbench" "${search[@]}" --slurm 2 --state "-$text" -o "$text" --dry-run >submit.sh
  queue_is_empty || fail '--dry-run submitted a job'
  merge=$(sh submit.sh | tail -n 1)
  "$workbench" "${search[@]}" >expected || status=$?
  await 'the jobs' queue_is_empty
  cmp expected "$text"
  expect_job "$merge" "ExitCode=$status:0"
  [[ $status == 1 && -s ./-$text/logs/shard-2.out && ! -e injected ]] || fail 'an argument did not stay data'
}

requeue_resumes() {
  local search=(check 'sum(i = 1..2000, i) > k' --system protect --n 2..400)
  submit "${search[@]}" --slurm 2 --state state
  await 'a checkpoint' grep -qs '"batch"' state/shard-1-of-2.log
  scontrol requeue "${array}_1"
  "$workbench" "${search[@]}" >expected
  await 'the jobs' queue_is_empty
  expect_job "${array}_1" Restarts=1
  grep -q 'interrupted' state/logs/shard-1.out || fail 'the shard ended before it was requeued'
  grep -q 'resuming from' state/logs/shard-1.out || fail 'the requeued shard started afresh'
  cmp expected state/result.txt
}

lost_shard_is_named_and_resubmitted() {
  local search=(check 'k < n' --system protect --n 2..20)
  submit "${search[@]}" --slurm 3 --state state --sbatch=--hold
  scancel "${array}_2"
  scontrol release "${array}_1,${array}_3"
  await 'the jobs' queue_is_empty
  expect_job "$merge" ExitCode=2:0
  grep -q 'shard 2/3 is missing' state/logs/merge.out || fail 'the merge did not name the lost shard'
  [[ ! -e state/result.txt ]] || fail 'the merge gave a result from a part'
  submit "${search[@]}" --slurm 3 --state state --sbatch=--array=2 --sbatch=--wait
  "$workbench" "${search[@]}" | cmp - state/result.txt
}

refused_option_queues_nothing() {
  if "$workbench" check 'k < n' --system protect --n 2..20 --slurm 2 --sbatch=--partition=absent 2>messages; then
    fail 'an absent partition was accepted'
  fi
  grep -qi 'invalid partition' messages || fail "sbatch's reason was lost: $(cat messages)"
  if "$workbench" check 'k < n' --system protect --n 2..20 --slurm 4 --sbatch=--array=0-3 2>messages; then
    fail 'an array that loses a shard was accepted'
  fi
  await 'an empty queue' queue_is_empty
}

start_slurm "$work/slurm"
scenario array_and_merge
scenario awkward_arguments
scenario requeue_resumes
scenario lost_shard_is_named_and_resubmitted
scenario refused_option_queues_nothing
echo "slurm: $passed passed, 0 failed"
