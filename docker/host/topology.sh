# shellcheck shell=bash disable=SC2034
# Every name and address. A host's address alone tells its name and its rack.
#
#   10.77.R.N     rackR-nodeN      10.77.16.1     namenode, on the control network
#   10.77.R.200   rackR-client     10.77.*.254    gateway

readonly MOST_RACKS=9 MOST_NODES=32
readonly PREFIX=10.77
readonly CLUSTER_RANGE=$PREFIX.0.0/16
# Leaves out the control network, whose traffic is neither limited nor counted.
readonly RACKS_RANGE=$PREFIX.0.0/20
readonly CONTROL_NETWORK=16 CLIENT_NUMBER=200 GATEWAY_NUMBER=254
readonly NAMENODE_ADDRESS=$PREFIX.$CONTROL_NETWORK.1

# Prints "ADDRESS NAME RACK" for the hosts in racks, given the racks and the DataNodes in each.
rack_hosts() {
  local rack node
  for ((rack = 0; rack < $1; rack++)); do
    for ((node = 1; node <= $2; node++)); do
      echo "$PREFIX.$rack.$node rack$rack-node$node /rack$rack"
    done
    echo "$PREFIX.$rack.$CLIENT_NUMBER rack$rack-client /rack$rack"
  done
}

# The gateway's address on the network of the given address.
gateway_for() {
  echo "${1%.*}.$GATEWAY_NUMBER"
}

own_address() {
  ip -oneline -4 address show to "$CLUSTER_RANGE" | awk -F '[ /]+' 'NR == 1 { print $4 }'
}
