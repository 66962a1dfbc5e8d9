"""How often `twin assess` is right, and how it scales: python benchmarks/assessment.py [--real FOLDER]

The simulated loops have seeds that training did not use. FOLDER holds recorded loops and a labels.csv with the columns
file, stiction (yes or no) and sample_time_s.
"""

import argparse
import csv
import tempfile
import time
import tracemalloc
from collections import defaultdict
from pathlib import Path

import numpy as np
from simulated_loops import FAULTS, KINDS, simulate

from twin.analysis.assess import assess
from twin.analysis.reader import Record, find_record, read_table


def tally(verdicts):
    return f"{verdicts.count(True):4} yes {verdicts.count(False):4} no {verdicts.count(None):3} cannot tell"


def simulated(count):
    by_kind, by_fault, sizes = defaultdict(list), defaultdict(list), []
    for seed in range(10_000, 10_000 + count):
        loop = simulate(seed)
        result = assess(Record(np.arange(len(loop.pv), dtype=float), loop.pv, loop.op, loop.sp))
        by_kind[loop.kind, loop.fault == "sticky"].append(result.stiction)
        by_fault[loop.fault].append(result)
        if result.stiction and loop.fault == "sticky":
            sizes.append(result.stiction_size / loop.band)
    print(f"Stiction in {count} simulated loops")
    for kind in KINDS:
        print(f"  {kind:12} sticky: {tally(by_kind[kind, True])}   others: {tally(by_kind[kind, False])}")
    print("  size found / true size, 10th, 50th and 90th percentile:", np.percentile(sizes, [10, 50, 90]).round(2))
    verdicts = ("stiction", "oscillating", "aggressive", "sluggish", "saturated", "frozen", "quantised")
    print(f"Share of loops with each verdict\n  {'truth':12}loops", *(f"{verdict:>11}" for verdict in verdicts))
    for fault in FAULTS:
        shares = (np.mean([bool(getattr(result, verdict)) for result in by_fault[fault]]) for verdict in verdicts)
        print(f"  {fault:12}{len(by_fault[fault]):5}", *(f"{share:11.1%}" for share in shares))


def recorded(folder):
    verdicts = defaultdict(list)
    with (folder / "labels.csv").open() as labels:
        for row in csv.DictReader(labels):
            table = read_table(folder / row["file"], sample_time=float(row["sample_time_s"]))
            verdicts[row["stiction"]].append(assess(find_record(table)).stiction)
    print("Stiction in recorded loops")
    print(f"  labelled sticky: {tally(verdicts['yes'])}\n  the others:      {tally(verdicts['no'])}")


def scaling(most_rows):
    print("Reading and assessing a CSV with time stamps, against numpy.loadtxt reading only its numbers")
    loop = simulate(0, "flow", "sticky")
    for rows in (most_rows // 4, most_rows):
        noise = np.random.default_rng(0).normal(0, 0.02 * loop.pv.std(), rows)
        stamps = (np.datetime64("2025-01-01T00:00:00") + np.arange(rows)).astype(str)
        columns = (stamps, np.resize(loop.pv, rows) + noise, np.resize(loop.sp, rows), np.resize(loop.op, rows))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "loop.csv")
            path.write_text("Time,PV,SP,OP\n" + "".join(map("{},{:.4f},{:.4f},{:.4f}\n".format, *columns)))
            started = time.process_time()
            np.loadtxt(path, delimiter=",", skiprows=1, usecols=(1, 2, 3))
            peer = time.process_time() - started
            assess(find_record(read_table(path)))
            ours = time.process_time() - started - peer
            tracemalloc.start()
            assess(find_record(read_table(path)))
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        print(
            f"  {rows:9,} rows: {ours:.1f} CPU s, {ours / peer:.0f} times loadtxt; peak {peak / rows:.0f} bytes a row"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--loops", type=int, default=2000)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--real", type=Path, metavar="FOLDER")
    options = parser.parse_args()
    if options.loops:
        simulated(options.loops)
    if options.real:
        recorded(options.real)
    if options.rows:
        scaling(options.rows)
