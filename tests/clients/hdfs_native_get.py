"""Copies a file out of HDFS with hdfs-native. What it read before an error stays in the copy.

Usage: hdfs_native_get.py NAMENODE_URI PATH COPY
"""

import sys

from hdfs_native import Client


def get(name_node: str, path: str, copy: str) -> None:
    with open(copy, "wb") as out, Client(name_node).read(path) as file:
        while piece := file.read(50_000):
            out.write(piece)


if __name__ == "__main__":
    get(*sys.argv[1:])
