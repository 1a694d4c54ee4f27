#!/usr/bin/env python3
"""Follows tauflow's summaries topic, and prints a line of JSON for each record.

It needs kcat and the avro package, and nothing of tauflow's but the schema. Its arguments go to kcat:

    follow_summaries.py -F STATE/kcat.conf -t tauflow.summaries

Add -e to stop at the end of the topic.
"""

import io
import json
import pathlib
import subprocess
import sys
from collections.abc import Iterator
from typing import IO

import avro.io
import avro.schema

SCHEMA = pathlib.Path(__file__).resolve().parent.parent / "schemas" / "Summary.avsc"
MARKER = b"\xc3\x01"
HEADER_BYTES = 10  # The marker, then the schema's fingerprint.


def values(stream: IO[bytes]) -> Iterator[bytes]:
    """Splits kcat's output, in which each value follows a line with its length. A tombstone's is -1."""
    for line in stream:
        if int(line) > 0:
            yield stream.read(int(line))


def main() -> int:
    reader = avro.io.DatumReader(avro.schema.parse(SCHEMA.read_text(encoding="utf-8")))
    finished: set[tuple[str, int, int]] = set()
    command = ["kcat", "-C", "-q", "-u", "-o", "beginning", "-f", "%S\n%s", *sys.argv[1:]]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as kcat:
        assert kcat.stdout is not None
        for value in values(kcat.stdout):
            if not value.startswith(MARKER):
                continue
            summary = reader.read(avro.io.BinaryDecoder(io.BytesIO(value[HEADER_BYTES:])))
            version = (summary["name"], summary["generation"], summary["version"])
            if version in finished:
                continue
            if summary["state"] != "RUNNING":
                finished.add(version)
            print(json.dumps({key: summary[key] for key in ("name", "version", "state", "draws", "tau")}), flush=True)
    return kcat.returncode


if __name__ == "__main__":
    sys.exit(main())
