# shellcheck shell=bash
# Asks the daemons' web ports, which costs no JVM.

readonly NAMENODE_WEB=$NAMENODE_ADDRESS:9870 DATANODE_WEB_PORT=9864

ask() {
  curl --disable --silent --show-error --noproxy '*' --max-time 15 "$@"
}

# Arguments: ADDRESS:PORT and the pattern of a bean. Prints the bean, or {} if there is none.
bean() {
  ask --fail "http://$1/jmx?qry=Hadoop:$2" | jq '.beans[0] // {}'
}

namenode_bean() {
  bean "$NAMENODE_WEB" "service=NameNode,name=$1"
}

# Arguments: a DataNode's address and the pattern of a bean's name.
datanode_bean() {
  bean "$1:$DATANODE_WEB_PORT" "service=DataNode,name=$2"
}

# Arguments: the method, the path, and the operation with its parameters.
webhdfs() {
  local answer status refusal
  answer=$(ask --request "$1" --write-out '%{http_code}' \
    "http://$NAMENODE_WEB/webhdfs/v1$2?user.name=root&op=$3") || exit
  status=${answer: -3}
  answer=${answer%???}
  if [[ $status != 200 ]]; then
    refusal=$(jq -r '.RemoteException.message | split("\n")[0]' <<<"$answer" 2>/dev/null) ||
      refusal="HTTP status $status"
    fail "The NameNode refused ${3%%&*}: $refusal"
  fi
  echo "$answer"
}
