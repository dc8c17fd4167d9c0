#!/usr/bin/env bash
# Copies DoubleR from an unpacked release into a Hadoop home, or takes it out again.
set -euo pipefail

release=$(cd "$(dirname "$0")" && pwd)
readonly release
readonly jar=share/hadoop/hdfs/lib/doubler.jar
readonly library=lib/native/libdoubler.so
readonly profile=libexec/shellprofile.d/doubler.sh
readonly files=("$jar" "$library" "$profile")
# Outside every classpath. It has what the last install replaced.
readonly previous=share/doubler/previous

usage() {
  cat <<USAGE
Usage: install.sh [OPTIONS] [HADOOP_HOME]

Copies DoubleR into a Hadoop home, by default \$HADOOP_HOME, and shows the properties to merge.
It changes no settings and restarts nothing, and it is safe beside running daemons.

  --undo       Put back what the last install replaced.
  --uninstall  Remove DoubleR's files.
  --force      Remove them even if the settings still name DoubleR's classes.
  --dry-run    Say what would be done.

Example:
  ./install.sh /opt/hadoop
USAGE
}

fail() {
  echo "install.sh: $2" >&2
  exit "$1"
}

# A running JVM has the old file mapped, and would crash if that were written over.
place() {
  echo "  $home/$2"
  $dry_run && return
  (umask 022 && mkdir -p "$(dirname "$home/$2")")
  cp "$1" "$home/$2.new"
  chmod 644 "$home/$2.new"
  mv -f "$home/$2.new" "$home/$2"
}

remove() {
  [[ -e $home/$1 ]] || return 0
  echo "  $home/$1 (removed)"
  $dry_run || rm -f "$home/$1"
}

require_unused() {
  local file
  $force && return
  # As under sudo, which drops HADOOP_CONF_DIR.
  grep --quiet --no-messages 'fs\.default' "$conf/core-site.xml" ||
    fail 1 "$conf has no cluster's settings, so it is unknown whether they still need DoubleR. \
Set HADOOP_CONF_DIR, or add --force."
  for file in "$conf"/*.xml; do
    # Comments are cut first: the shipped properties have examples in them.
    if [[ -f $file ]] && sed -z 's/-->/\x01/g; s/<!--[^\x01]*\x01//g' "$file" |
      grep -a 'org\.doubler\.' >/dev/null; then
      fail 1 "$file names DoubleR's classes, and Hadoop would not start without them. \
Follow docs/install.md#uninstall first, or add --force."
    fi
  done
}

keep_previous() {
  local file
  rm -rf "${home:?}/$previous" "$home/$previous.new"
  mkdir -p "$home/$previous.new"
  for file in "${files[@]}"; do
    [[ ! -e $home/$file ]] || cp "$home/$file" "$home/$previous.new/"
  done
  mv "$home/$previous.new" "$home/$previous"
}

show_properties() {
  local file
  echo
  echo "Next, merge these into the files in $conf. Where you have a list already, add to it."
  for file in hdfs-site.xml core-site.xml; do
    echo
    echo "$file:"
    sed -z 's/-->/\x01/g; s/<!--[^\x01]*\x01//g' "$release/hadoop-conf/$file" |
      sed -n '/<name>/ { N; s/\n *//; s/^ *\(.*\)/  <property>\1<\/property>/p; }'
  done
  echo
  echo "Do so only when every NameNode and DataNode has these files. Then restart them one at a"
  echo "time, and run: hdfs doubler doctor"
  echo "Clients are optional: see $release/docs/install.md"
}

install_files() {
  local native
  native=$release/native/linux-$(uname -m)/libdoubler.so
  [[ -f $release/SHA256SUMS ]] ||
    fail 1 "this is not an unpacked release. Run \`make dist\`, and unpack dist/doubler-*.tar.gz."
  [[ -f $native ]] || fail 1 "there is no library for $(uname -m), only for x86_64 and aarch64"
  (cd "$release" && sha256sum --check --status SHA256SUMS 2>/dev/null) ||
    fail 1 "a file in $release does not match SHA256SUMS. Unpack the release again."
  # Installing twice, or again after an interruption, must not forget what there was before. So
  # the jar goes first: once anything has changed, it is the new one.
  $dry_run || cmp -s "$release/doubler.jar" "$home/$jar" || keep_previous
  echo "$verb DoubleR:"
  place "$release/doubler.jar" "$jar"
  place "$native" "$library"
  place "$release/doubler-profile.sh" "$profile"
  show_properties
}

undo() {
  local file
  [[ -d $home/$previous ]] || fail 1 "there is no install to undo in $home"
  [[ -e $home/$previous/doubler.jar ]] || require_unused
  echo "$verb what was there before:"
  for file in "${files[@]}"; do
    if [[ -e $home/$previous/${file##*/} ]]; then
      place "$home/$previous/${file##*/}" "$file"
    else
      remove "$file"
    fi
  done
  $dry_run || rm -rf "$home/share/doubler"
}

uninstall() {
  local file
  require_unused
  for file in "${files[@]}"; do
    remove "$file"
  done
  $dry_run || { rm -rf "$home/share/doubler" && echo "DoubleR is not installed in $home now."; }
}

action=install_files dry_run=false force=false verb=Installing homes=()
for word in "$@"; do
  case $word in
    -h | -help | --help) usage && exit ;;
    --undo) action=undo ;;
    --uninstall) action=uninstall ;;
    --force) force=true ;;
    --dry-run) dry_run=true verb='Would install' ;;
    -*) fail 2 "there is no option $word. Try --help." ;;
    *) homes+=("$word") ;;
  esac
done
((${#homes[@]} < 2)) || fail 2 "name one Hadoop home, and not ${#homes[@]}"
home=${homes[0]:-${HADOOP_HOME:-}}
[[ -n $home ]] || fail 2 "name the Hadoop home, or set HADOOP_HOME"
[[ -d $home/share/hadoop/hdfs/lib ]] ||
  fail 2 "$home is no Hadoop home: it has no share/hadoop/hdfs/lib"
home=$(cd -- "$home" && pwd)
conf=${HADOOP_CONF_DIR:-$home/etc/hadoop}
for folder in . share share/hadoop/hdfs/lib lib lib/native libexec libexec/shellprofile.d; do
  $dry_run || [[ -w $home/$folder || ! -e $home/$folder ]] ||
    fail 1 "you may not write to $home/$folder: run this as its owner"
done
"$action"
