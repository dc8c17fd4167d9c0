/**
 * One file as one stripe in local folders, {@code rack0}, {@code rack1} and so on, for trying a
 * code without a cluster. What is written here is a permanent format: see {@code
 * docs/folder-format.md}.
 */
package org.doubler.folders;
