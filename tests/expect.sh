# shellcheck shell=bash
# The assertions of the tests that are shell scripts.

failed() {
  echo "FAILED $0: $*" >&2
  exit 1
}

passed() {
  echo "ok: $*"
}

skip() {
  echo "SKIPPED $0: $*"
  exit
}

# Arguments: what is checked, the value expected, and the value found.
expect_equal() {
  [[ $3 == "$2" ]] || failed "$1 should be \"$2\", but is \"$3\""
}

# Arguments: what is checked, the least and the greatest value, and the value found.
expect_between() {
  awk -v least="$2" -v most="$3" -v found="$4" \
    'BEGIN { exit !(found ~ /^[0-9.]+$/ && found + 0 >= least && found + 0 <= most) }' ||
    failed "$1 should be from $2 to $3, but is \"$4\""
}

# Arguments: a part of the one line expected, and the command that must fail with it.
expect_refusal() {
  local output
  if output=$("${@:2}" 2>&1); then
    failed "${*:2} should fail"
  fi
  [[ $output == *"$1"* && $output != *$'\n'* ]] || failed "${*:2} should say \"$1\", but said: $output"
}
