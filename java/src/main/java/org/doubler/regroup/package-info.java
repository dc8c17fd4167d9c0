/** Moves the blocks of existing striped files between racks, from a command. */
package org.doubler.regroup;
