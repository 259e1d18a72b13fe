#!/usr/bin/env bash
# Measures what sharding costs: the CPU time of N shards and their merge against one process.
#
#   bench/sharding.sh WORKBENCH [COMMAND...]     the command is "verify" by default
#
# SHARDS lists the values of N. Every process has one job and runs alone. Each figure comes
# from the least CPU time, user and system, of REPEATS runs.
set -euo pipefail
export LC_ALL=C
workbench=${1:?usage: bench/sharding.sh WORKBENCH [COMMAND...]}
shift
(($#)) || set -- verify
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# measure NAME ARG...: runs the workbench and adds a line "NAME user system" to the timings.
measure() {
  local TIMEFORMAT="$1 %3U %3S" status=0
  shift
  { time "$workbench" --jobs=1 "$@" >"$work/printed" 2>"$work/messages" || status=$?; } 2>>"$work/timings"
  if ((status > 1)); then
    cat "$work/messages" >&2
    exit 1
  fi
}

for ((repeat = 0; repeat < ${REPEATS:-2}; repeat++)); do
  measure 'whole 0' "$@"
  mv "$work/printed" "$work/expected"
  for count in ${SHARDS:=1 4 16}; do
    rm -rf "$work/state"
    for ((index = 1; index <= count; index++)); do
      measure "$count $index" --shard="$index/$count" --state="$work/state" "$@"
    done
    measure "$count merge" merge "$work/state"
    cmp "$work/expected" "$work/printed"
    echo "$count bytes $(cat "$work/state"/shard-* | wc -c) 0" >>"$work/timings"
  done
done

echo "workbench $*"
awk -v counts="$SHARDS" '
  !(($1, $2) in least) || $3 + $4 < least[$1, $2] { least[$1, $2] = $3 + $4 }
  END {
    whole = least["whole", 0]
    printf "one process: %.2f s of CPU\n", whole
    format = "%6s  %17s  %17s  %18s  %8s\n"
    printf format, "shards", "all CPU / one", "merge / one", "slowest / mean", "state"
    for (c = 1; c <= split(counts, list, " "); c++) {
      n = list[c]
      sum = slowest = 0
      for (i = 1; i <= n; i++) {
        sum += least[n, i]
        if (least[n, i] > slowest) slowest = least[n, i]
      }
      merge = least[n, "merge"]
      printf format, n, sprintf("%.2f", (sum + merge) / whole), sprintf("%.2f", merge / whole),
        sprintf("%.2f", slowest * n / sum), sprintf("%d kB", least[n, "bytes"] / 1000)
    }
  }' "$work/timings"
