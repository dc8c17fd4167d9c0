# shellcheck shell=bash
# What the tests of a release share: a scratch folder outside the checkout, with a space in its name.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
source tests/expect.sh

scratch=$(mktemp -d "${TMPDIR:-/tmp}/doubler release.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
unset HADOOP_HOME HADOOP_CONF_DIR

# Arguments: a dist/ folder, and a name. Unpacks its tarball as $release, beside an empty $home.
unpack() {
  release=$scratch/$2/release home=$scratch/$2/hadoop
  mkdir -p "$release" "$home"/{share/hadoop/hdfs/lib,etc/hadoop,libexec}
  (cd "$1" && sha256sum --check --quiet doubler-*.tar.gz.sha256)
  tar --extract --file "$1"/doubler-*.tar.gz --directory "$release" --strip-components=1
}
