"""The feed section of ops/bench: kcat writes a registry to its topics as fast as it can, and ingest takes it in."""

import contextlib
import datetime
import json
import pathlib
import random
import re
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from soak import Server, free_port, get

VISITS = 10
DATASET = """dataset: registry
id: patient
tables:
  people: {key: patient, topic: clinic.people}
  visits: {key: visit, topic: clinic.visits}
"""
ANALYSIS = f"""name: registry
dataset: registry
columns: {{id: patient, time: seen_on, entry: enrolled, baseline: [age, male], confounders: [sbp], exposure: treated, outcome: egfr}}
waves: {{at: {[365 * wave for wave in range(VISITS)]}, window: 30}}
regimes: {{always: 1, never: 0}}
"""


class Cost(NamedTuple):
    seconds: float
    cpu: float
    heap: float


def line(key: str, row: dict[str, Any]) -> str:
    return f'{{"{key}": {row[key]}}}\t{json.dumps(row)}\n'


def write_registry(folder: pathlib.Path, people: int) -> None:
    chance = random.Random(1)
    days = [(datetime.date(2010, 1, 1) + datetime.timedelta(k)).isoformat() for k in range(365 * (VISITS + 3))]
    with open(folder / "people", "w") as roster, open(folder / "visits", "w") as visits:
        for patient in range(1, people + 1):
            entry = chance.randrange(1000)
            roster.write(
                line(
                    "patient",
                    dict(patient=patient, enrolled=days[entry], age=chance.randrange(40, 80), male=patient % 2),
                )
            )
            for wave in range(VISITS):
                values = dict(
                    sbp=chance.randrange(1100, 1700) / 10,
                    egfr=chance.randrange(400, 1100) / 10,
                    treated=chance.getrandbits(1),
                )
                visits.write(
                    line(
                        "visit",
                        dict(
                            visit=VISITS * patient + wave, patient=patient, seen_on=days[entry + 365 * wave], **values
                        ),
                    )
                )


class Feed:
    """The broker and ingest run apart, so that the memory and the reads are ingest's own."""

    def __init__(self, tauflow: str, folder: pathlib.Path, stack: contextlib.ExitStack) -> None:
        self.tauflow, self.folder = tauflow, folder
        broker = Server(
            tauflow,
            folder,
            "--state=state",
            "--role=broker,dashboard",
            "--partitions=1",
            f"--broker-port={free_port()}",
        )
        self.ingest = Server(
            tauflow,
            folder,
            "--role=ingest",
            "--kafka-config=state/client.properties",
            r"--feed-topics=clinic\..*",
            heap="2g",
        )
        for server in (broker, self.ingest):
            server.start()
            stack.callback(server.stop)
        self.call(DATASET, "dataset", "create", "file.yaml")

    def call(self, file: str, *command: str) -> None:
        (self.folder / "file.yaml").write_text(file)
        subprocess.run(
            [self.tauflow, *command, "--url", self.ingest.url], cwd=self.folder, check=True, stdout=subprocess.DEVNULL
        )

    def produce(self, table: str, file: str) -> subprocess.Popen[bytes]:
        kcat = ["kcat", "-q", "-F", "state/kcat.conf", "-P", "-t", f"clinic.{table}", "-K", "\t", "-l", file]
        return subprocess.Popen(kcat, cwd=self.folder, stderr=subprocess.DEVNULL)

    def until(self, condition: Callable[[dict[str, Any]], bool]) -> dict[str, Any]:
        while not condition(view := json.loads(get(f"{self.ingest.url}/datasets/registry"))):
            if view["stopped"]:
                sys.exit(view["waiting"])
            time.sleep(0.25)
        return view

    def counter(self, file: str, name: str) -> int:
        """One of Linux's counts for the ingest process."""
        return int(
            re.findall(rf"{name}:\s*(\d+)", pathlib.Path(f"/proc/{self.ingest.process.pid}/{file}").read_text())[0]
        )

    def peak(self) -> float:
        return self.counter("status", "VmHWM") * 1024 / 1e6

    def load(self, people: int) -> Cost:
        write_registry(self.folder, people)
        records = people * (VISITS + 1)
        start, cpu = time.monotonic(), self.ingest.cpu_seconds()
        with self.produce("people", "people"), self.produce("visits", "visits"):
            self.until(lambda view: sum(table["rows"] for table in view["tables"].values()) == records)
        seconds, peak = time.monotonic() - start, self.peak()
        cost = Cost(seconds, self.ingest.cpu_seconds() - cpu, self.ingest.live_heap())
        print(
            f"feed, {people:,} people: {seconds:.1f} s, {cost.cpu:.1f} CPU s, {records / seconds:,.0f} records a second; heap {cost.heap:.0f} MB, at most {peak:.0f} MB resident",
            flush=True,
        )
        return cost

    def change_one_row(self, label: str, egfr: float) -> None:
        """What ingest reads from any file or socket meanwhile bounds what it reads from Kafka."""
        with open(self.folder / "visits") as visits:
            row = json.loads(visits.readline().split("\t")[1])
        (self.folder / "change").write_text(line("visit", {**row, "egfr": egfr}))
        # Ingest erases old rows every five seconds, and reads what it has stored since.
        time.sleep(7)
        position = self.until(lambda view: True)["position"]
        start, read = time.monotonic(), self.counter("io", "rchar")
        self.produce("visits", "change").wait()
        self.until(lambda view: all(one["position"] > position for one in (view, *view["analyses"])))
        seconds = time.monotonic() - start
        time.sleep(7)
        print(
            f"  one changed row, {label}: {seconds:.1f} s, and {(self.counter('io', 'rchar') - read) / 1e6:.2f} MB read",
            flush=True,
        )

    def follow(self) -> None:
        """No role fits the version, so it is cancelled, and the analysis then looks at each change."""
        start, cpu = time.monotonic(), self.ingest.cpu_seconds()
        self.call(ANALYSIS, "submit", "file.yaml")
        print(
            f"  an analysis's cohort: {time.monotonic() - start:.1f} s, {self.ingest.cpu_seconds() - cpu:.1f} CPU s, at most {self.peak():.0f} MB resident",
            flush=True,
        )
        self.call("", "cancel", "registry")
        self.change_one_row("with that analysis", 2.5)


def measure(tauflow: str, folder: pathlib.Path, people: int) -> None:
    costs = []
    for size in (people, people // 10):
        (folder / str(size)).mkdir()
        with contextlib.ExitStack() as stack:
            feed = Feed(tauflow, folder / str(size), stack)
            costs.append(feed.load(size))
            feed.change_one_row("alone", 1.5)
            if size < people:
                feed.follow()
    ratios = (f"{large / small:.1f} times the {name}" for name, large, small in zip(Cost._fields, *costs))
    print("ten times the rows:", ", ".join(ratios))
