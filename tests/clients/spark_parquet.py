"""One Spark session that writes a Parquet table, and later checks copies of it.

Usage: spark_parquet.py JAR TABLE ORDER...

Each ORDER is a local file that will appear, with the path of a table to check in it.
"""

import os
import sys
import time
from pathlib import Path

from pyspark.sql import DataFrame, Row, SparkSession, functions

# Each column takes under half of a 1 MiB cell, so every cell has one that lies wholly inside it.
ROWS = 60_000
COLUMNS = [f"c{number}" for number in range(6)]


def start(jar: str) -> SparkSession:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    os.environ["PYSPARK_PYTHON"] = sys.executable
    return (
        SparkSession.builder.master("local[1]")
        .config("spark.jars", jar)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .config("spark.local.dir", os.getcwd())
        .getOrCreate()
    )


def fingerprint(table: DataFrame, column: str) -> Row:
    hashes = functions.xxhash64(column)
    return table.agg(functions.count(column), functions.bit_xor(hashes)).first()


def await_text(file: Path) -> str:
    while not file.exists():
        time.sleep(0.1)
    return file.read_text()


def main(jar: str, path: str, *orders: str) -> None:
    spark = start(jar)
    table = spark.range(ROWS, numPartitions=1).select(
        [functions.xxhash64("id", functions.lit(name)).alias(name) for name in COLUMNS]
    )
    table.write.option("parquet.enable.dictionary", "false").parquet(path)
    expected = {column: fingerprint(table, column) for column in COLUMNS}
    print("wrote", path, flush=True)
    for order in orders:
        copy = await_text(Path(order))
        stored = spark.read.parquet(copy)
        found = {column: fingerprint(stored, column) for column in COLUMNS}
        if found != expected:
            sys.exit(f"{copy} holds {found}, but {expected} was written")
        print("checked", copy, flush=True)
    spark.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
