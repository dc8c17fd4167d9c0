# shellcheck shell=bash
# Hadoop's scripts read this from shellprofile.d. It adds the command `hdfs doubler`.

if [[ ${HADOOP_SHELL_EXECNAME:-} == hdfs ]]; then
  hadoop_add_subcommand doubler client "see and manage DoubleR's erasure coding and repair"
fi

hdfs_subcommand_doubler() {
  # shellcheck disable=SC2034 # The calling script runs it.
  HADOOP_CLASSNAME=org.doubler.cli.Main
  hadoop_add_param HADOOP_OPTS doubler.profile -Ddoubler.profile=true
}
