# shellcheck shell=bash disable=SC2034
# The cluster's settings: their defaults, their checks, and how a fault is told.

DOCKER_FOLDER=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
readonly DOCKER_FOLDER CHECKOUT=${DOCKER_FOLDER%/*}
readonly FASTEST_RATE=100000

# shellcheck source=docker/host/topology.sh
source "$DOCKER_FOLDER/host/topology.sh"

fail() {
  echo "$*" >&2
  exit 1
}

# Arguments: the names that may be set, as "A B C", and then any number of NAME=VALUE.
assign() {
  local allowed=$1 argument
  shift
  for argument in "$@"; do
    [[ $argument =~ ^([A-Z_]+)= && " $allowed " == *" ${BASH_REMATCH[1]} "* ]] ||
      fail "\"$argument\" is not NAME=VALUE with one of these names: $allowed."
    printf -v "${argument%%=*}" %s "${argument#*=}"
  done
}

is_between() {
  [[ $1 =~ ^[1-9][0-9]{0,8}$ ]] && (($1 >= $2 && $1 <= $3))
}

# Arguments: a variable's name, and its least and greatest values.
check_number() {
  is_between "${!1}" "$2" "$3" || fail "$1 is \"${!1}\", but must be a number from $2 to $3."
}

check_rate() {
  [[ $1 == unlimited ]] || is_between "$1" 1 "$FASTEST_RATE" ||
    fail "RATE is \"$1\", but must be Mb/s from 1 to $FASTEST_RATE, or unlimited."
}

# Prints SETTINGS, one on each line.
hadoop_settings() {
  tr -s '[:space:]' '\n' <<<"$SETTINGS" | sed '/^$/d'
}

# Gives each setting that has no value its default, and checks them all.
complete_settings() {
  # shellcheck source=/dev/null
  source "$DOCKER_FOLDER/.env"
  check_number RACKS 2 "$MOST_RACKS"
  check_number NODES 1 "$MOST_NODES"
  check_rate "$RATE"
  [[ $DOUBLER == on || $DOUBLER == off ]] || fail "DOUBLER is \"$DOUBLER\", but must be on or off."
  local setting
  while read -r setting; do
    [[ $setting =~ ^[^=]+= ]] ||
      fail "SETTINGS has \"$setting\", but must be Hadoop's KEY=VALUE pairs, with spaces between."
  done < <(hadoop_settings)
}
