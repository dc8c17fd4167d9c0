/**
 * What the cluster commands do, as HDFS-RAID's RaidShell did: list paths as the user, ask the
 * RaidNode about them, and wait. It prints nothing.
 */
package org.doubler.shell;
