/**
 * What agents and the RaidNode know of a cluster, as plain values, and what {@code doctor} makes of
 * them. The commands and the status page are views of one {@link org.doubler.status.Snapshot}.
 */
package org.doubler.status;
