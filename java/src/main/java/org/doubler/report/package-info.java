/** Foresees what repairs would send across racks, from where a cluster's blocks really lie. */
package org.doubler.report;
