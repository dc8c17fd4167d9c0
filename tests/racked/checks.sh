# shellcheck shell=bash
# What the racked cluster's tests share. Each test has a scratch folder, and its own cluster in it.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
source tests/expect.sh

scratch=$(mktemp -d /var/tmp/doubler-racked-test.XXXXXX)
folder=$scratch/cluster
hadoop=${HADOOP:-3.4.3}
unset RACKS NODES RATE DOUBLER HADOOP SETTINGS JAVA_OPTIONS

clean_up() {
  [[ ! -e $folder/doubler-racked.lock ]] || racked down
  rm -rf "$scratch"
}
trap clean_up EXIT

racked() {
  scripts/racked --folder "$folder" "$@"
}

# Tries the machine without the code under test, so that a fault of ours is never a reason to skip.
skip_unless_namespaces() {
  local tool refusal
  ((EUID == 0)) || skip "network namespaces need root. To run it: sudo $0"
  for tool in ip tc curl jq unshare; do
    command -v "$tool" >/dev/null || skip "$tool is missing. It needs iproute2, curl, jq and util-linux."
  done
  modprobe ifb numifbs=0 &>/dev/null || true
  refusal=$(unshare --pid --mount --net --fork --mount-proc sh -ec '
    ip link add veth0 type veth peer name veth1
    ip link add eth0 link veth0 type macvlan
    ip link add queue0 type ifb
    tc qdisc add dev queue0 root tbf rate 1mbit burst 9999 limit 9999
    tc qdisc add dev eth0 ingress
    tc filter add dev eth0 ingress u32 match u32 0 0 action mirred egress redirect dev queue0' 2>&1) ||
    skip "this machine does not allow namespaces with macvlan, ifb, tbf and mirred: $refusal"
}

# Starts a cluster as a terminal would: as a job in a process group of its own, which hears SIGINT.
start_in_foreground() {
  set -m
  env --default-signal=INT scripts/racked --folder "$folder" up HADOOP="$hadoop" \
    JAVA_OPTIONS=-XX:TieredStopAtLevel=1 "$@" </dev/null &>"$scratch/up.log" &
  job=$!
  set +m
}

# Arguments: a command that succeeds once the cluster is far enough. `up` has its own time limit.
await_start() {
  until "$@"; do
    kill -0 "$job" 2>/dev/null || failed "the cluster did not start: $(<"$scratch/up.log")"
    sleep 0.2
  done
}

is_up() {
  grep --quiet "The cluster is up" "$scratch/up.log"
}

# The machine's processes that are in the given process namespace.
processes_in() {
  find /proc/[0-9]*/ns/pid -maxdepth 0 -lname "${1/\[/\\[}" 2>/dev/null || true
}

cluster_namespace() {
  readlink "/proc/$(<"$folder/pid")/ns/pid"
}

# Arguments: the signal for the foreground job's group, and the status that it should end with.
expect_removal_by() {
  local namespace status=0
  namespace=$(cluster_namespace)
  [[ -n $(processes_in "$namespace") ]] || failed "the cluster should have processes"
  kill "-$1" -- "-$job"
  wait "$job" || status=$?
  expect_equal "the status after SIG$1" "$2" "$status"
  expect_equal "the processes left" "" "$(processes_in "$namespace")"
  [[ ! -e $folder ]] || failed "$folder is left after SIG$1"
}

# Arguments: a drill's output, the start of one of its lines, and which number of that line.
figure() {
  grep "^ *$2" <<<"$1" | grep --only-matching '[0-9][0-9.]*' | sed -n "$3p"
}
