# shellcheck shell=bash
# The drill's steps. The caller defines `on_host HOST COMMAND...`, `kill_node NAME` and
# `start_node NAME`. The sample is written and read on the NameNode's host, which is in no rack, so
# that only the recovery goes through the gateway's queue.

run_drill() (
  victim=$(on_host namenode sample store "$@")
  before=$(on_host gateway gateway bytes)
  kill_node "$victim"
  trap 'echo "Starting $victim again."; start_node "$victim"' EXIT
  trap 'exit 130' INT
  on_host namenode sample await-recovery
  after=$(on_host gateway gateway bytes)
  on_host namenode sample report "$((after - before))" "$(on_host gateway gateway rate)"
  on_host namenode sample verify-and-delete
)
