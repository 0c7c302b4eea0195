#!/usr/bin/env bash
# Checks real depth images against the figures that other readers found in them.
#
#   scripts/depthimages.sh PROGRAM FOLDER
#
# FOLDER/MANIFEST.tsv has a row for each file, under a row of column names. A row with
# a count of valid pixels is checked: its size, that count, and the file's minimum,
# median and maximum. Each image must also export exactly the valid pixels that it has.
set -euo pipefail

exec python3 - "$@" <<'PYTHON'
import csv
import json
import math
import subprocess
import sys
import tempfile

program, folder = sys.argv[1:]


def run(*args: str) -> str:
    return subprocess.run([program, *args], check=True, stdout=subprocess.PIPE, text=True).stdout


def faults(row: dict[str, str], scratch: str) -> list[str]:
    path, exported = f"{folder}/{row['file']}", f"{scratch}/z.npy"
    info = json.loads(run("info", "--json", path))
    found = [
        f"{key} is {info[key]}, want {row[key]}"
        for key in ("width", "height", "valid", "min", "median", "max")
        if not math.isclose(info[key], float(row[key]), rel_tol=1e-7)
    ]
    run("render", path, "--depth-out", exported)
    diff = json.loads(run("diff", "--json", exported, path))
    if diff["only_a"] or diff["only_b"] or diff["abs_rel"] > 1e-6 or diff["max"] > 1e-5 * info["z"]["max"]:
        found.append(f"the export differs: {diff}")
    return found


with open(f"{folder}/MANIFEST.tsv") as manifest, tempfile.TemporaryDirectory() as scratch:
    rows = [row for row in csv.DictReader(manifest, delimiter="\t", quoting=csv.QUOTE_NONE) if row["valid"]]
    failures = [f"{row['file']}: {fault}" for row in rows for fault in faults(row, scratch)]
print(*failures, f"{len(rows)} depth images, {len(failures)} faults", sep="\n")
sys.exit(bool(failures) or not rows)
PYTHON
