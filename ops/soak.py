"""The soak of ops/bench: a server with a small heap takes updates faster than its versions finish, and is killed."""

import contextlib
import http.client
import json
import os
import pathlib
import random
import re
import socket
import statistics
import subprocess
import sys
import threading
import time
import urllib.request


ROLES = ("ingest", "fit", "simulate", "aggregate", "dashboard")
SAMPLING = "sampling: {chains: 2, burn_in: 10, draws: 20, thin: 1, pseudo_people: 512}\n"
WARM_VERSIONS = 50
UPLOAD_GAP = 0.1


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def get(url: str) -> bytes:
    with urllib.request.urlopen(url, timeout=30) as reply:
        return reply.read()


class Server:
    """One serve process, which can be killed and started again on the same port."""

    def __init__(self, tauflow: str, folder: pathlib.Path, *arguments: str, heap: str = "400m") -> None:
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.command = [tauflow, "serve", f"--port={port}", *arguments]
        self.folder, self.heap = folder, heap
        self.up = False
        self.starts = 0

    def start(self) -> float:
        """Returns the seconds until it is ready."""
        begun = time.monotonic()
        self.starts += 1
        with open(self.folder / "serve.log", "a") as log:
            env = {**os.environ, "TAUFLOW_JAVA_OPTS": f"-Xmx{self.heap}"}
            self.process = subprocess.Popen(self.command, cwd=self.folder, env=env, stderr=log)
        while self.process.poll() is None:
            with contextlib.suppress(OSError):
                get(f"{self.url}/health")
                self.up = True
                return time.monotonic() - begun
            time.sleep(0.05)
        sys.exit((self.folder / "serve.log").read_text()[-2000:])

    def stop(self, kill: bool = False) -> None:
        self.up = False
        self.process.kill() if kill else self.process.terminate()
        self.process.wait()

    def restart(self, kill: bool = False) -> float:
        self.stop(kill)
        return self.start()

    def cpu_seconds(self) -> float:
        fields = pathlib.Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def live_heap(self) -> float:
        """MB, after a full collection. The least of three, as a running version's own memory comes and goes."""
        jcmd = [os.path.join(os.environ["JAVA_HOME"], "bin", "jcmd") if "JAVA_HOME" in os.environ else "jcmd"]
        sizes = []
        for _ in range(3):
            histogram = subprocess.check_output([*jcmd, str(self.process.pid), "GC.class_histogram"], text=True)
            sizes.append(int(re.findall(r"Total\s+\d+\s+(\d+)", histogram)[0]) / 1e6)
        return min(sizes)


class Soak:
    """
    One process holds the broker and every role, and is never restarted while its heap is measured. Before that, each role
    is killed in a process of its own, and then the whole server is.
    """

    def __init__(self, tauflow: str, folder: pathlib.Path, versions: int) -> None:
        self.tauflow, self.folder, self.wanted = tauflow, folder, versions
        self.call("generate", "widowhood", "--people=300", "--waves=3", "--out=.")
        with open(folder / "widowhood.yaml", "a") as analysis:
            analysis.write(SAMPLING)
        self.header, *self.rows = (folder / "widowhood.csv").read_text().splitlines()
        self.server = Server(
            tauflow,
            folder,
            "--state=state",
            "--role=broker," + ",".join(ROLES),
            "--partitions=1",
            f"--broker-port={free_port()}",
        )
        self.writer = self.reader = self.server
        self.done = threading.Event()
        self.uploads = self.answer = self.asked = self.unanswered = 0

    def call(self, *arguments: str) -> None:
        subprocess.run([self.tauflow, *arguments], cwd=self.folder, check=True, capture_output=True)

    def upload(self) -> None:
        """Corrects one outcome at a time. An upload that gets no reply is sent again, as a client would."""
        chance = random.Random(1)
        seen = [k for k, row in enumerate(self.rows) if not row.endswith(",")]
        while not self.done.wait(UPLOAD_GAP):
            k = chance.choice(seen)
            self.rows[k] = f"{self.rows[k].rpartition(',')[0]},{chance.uniform(20, 45):.2f}"
            body = f'--soak\r\nContent-Disposition: form-data; name="data"; filename="fix.csv"\r\n\r\n{self.header}\n{self.rows[k]}\n\r\n--soak--\r\n'
            while True:
                request = urllib.request.Request(
                    f"{self.writer.url}/analyses/widowhood/waves",
                    body.encode(),
                    {"Content-Type": "multipart/form-data; boundary=soak"},
                )
                with contextlib.suppress(OSError, http.client.HTTPException), urllib.request.urlopen(
                    request, timeout=60
                ):
                    break
                time.sleep(UPLOAD_GAP)
            self.uploads += 1

    def read(self) -> None:
        """Counts the times that a process which was up throughout gave no answer, or an older one than before."""
        while not self.done.wait(0.2):
            server = self.reader
            starts, up = server.starts, server.up
            try:
                answer = json.loads(get(f"{server.url}/analyses/widowhood/answer"))
                good = answer["state"] == "complete" and answer["version"] >= self.answer
                self.answer = answer["version"]
            except (OSError, http.client.HTTPException):
                good = False
            if up and server.up and starts == server.starts:
                self.asked += 1
                self.unanswered += not good

    def until(self, version: int) -> None:
        last, since = self.answer, time.monotonic()
        while self.answer < version:
            if self.answer != last:
                last, since = self.answer, time.monotonic()
            if time.monotonic() - since > 300:
                sys.exit(f"stalled after version {last}:\n" + (self.folder / "serve.log").read_text()[-2000:])
            time.sleep(0.1)

    def kill_each_role(self, stack: contextlib.ExitStack) -> None:
        """The roles run apart, beside a broker with a second dashboard, which is asked for the answer."""
        self.server.stop()
        broker = Server(
            self.tauflow,
            self.folder,
            "--role=broker,dashboard",
            *(flag for flag in self.server.command[3:] if not flag.startswith("--role")),
        )
        apart = {
            role: Server(self.tauflow, self.folder, f"--role={role}", "--kafka-config=state/client.properties")
            for role in ROLES
        }
        for server in (broker, *apart.values()):
            server.start()
            stack.callback(server.stop)
        self.reader, self.writer = broker, apart["ingest"]
        for role in ROLES:
            self.until(self.answer + 1)
            apart[role].restart(kill=True)
        self.until(self.answer + 1)
        for server in (*apart.values(), broker):
            server.stop()
        self.server.start()
        self.reader = self.writer = self.server

    def run(self) -> None:
        with contextlib.ExitStack() as stack:
            self.server.start()
            stack.callback(self.server.stop)
            stack.callback(self.done.set)
            self.call("submit", "widowhood.yaml", "--wait", "--url", self.server.url)
            threads = [threading.Thread(target=job, daemon=True) for job in (self.upload, self.read)]
            for thread in threads:
                thread.start()
            self.until(3)
            self.kill_each_role(stack)
            self.until(self.answer + 2)
            self.server.restart(kill=True)
            warm = max(self.answer + 10, min(WARM_VERSIONS, self.wanted // 2))
            self.until(warm)
            early = self.server.live_heap()
            first_pace = self.pace()
            self.until(self.wanted - WARM_VERSIONS)
            last_pace = self.pace()
            late = self.server.live_heap()
            self.done.set()
            for thread in threads:
                thread.join()
            self.call("watch", "widowhood", "--out=served", "--url", self.server.url)
            versions = json.loads(get(f"{self.server.url}/analyses/widowhood/versions"))
            complete = [one["version"] for one in versions if one["state"] == "complete"]
            print(f"soak: {self.uploads} uploads made {len(versions)} versions, of which {len(complete)} are complete")
            print(f"  no answer to {self.unanswered} of {self.asked} requests")
            print(f"  heap after a collection: {early:.1f} MB at version {warm}, {late:.1f} MB at the end")
            print(f"  a version took {first_pace} after version {warm}, and {last_pace} at the end", flush=True)
            self.compare_restarts()
            sizes = {
                topic.name[8:-2]: sum(log.stat().st_size for log in topic.glob("*.log"))
                for topic in self.folder.glob("state/kafka/tauflow.*")
            }
            print(
                "  MB on disk, before the next compaction:",
                ", ".join(f"{name} {size / 1e6:.1f}" for name, size in sorted(sizes.items()) if size > 5e4),
            )
        (self.folder / "widowhood.csv").write_text("\n".join([self.header, *self.rows, ""]))
        self.call("run", "widowhood.yaml", "--out=direct")
        same = (self.folder / "served" / "draws.csv").read_bytes() == (
            self.folder / "direct" / "draws.csv"
        ).read_bytes()
        print(f"  the last answer {'has' if same else 'DOES NOT HAVE'} the bits of run", flush=True)
        if not same or self.unanswered or len(complete) < len(versions):
            sys.exit("the soak failed")

    def pace(self) -> str:
        """Over the next versions. Under a stream, each starts as the last ends."""
        first, start, cpu = self.answer, time.monotonic(), self.server.cpu_seconds()
        self.until(first + min(WARM_VERSIONS, self.wanted // 4))
        count = self.answer - first
        return f"{(time.monotonic() - start) / count:.2f} s ({(self.server.cpu_seconds() - cpu) / count:.2f} CPU s)"

    def compare_restarts(self) -> None:
        """In turns, so that a busy machine slows both alike."""
        self.server.stop()
        empty = Server(
            self.tauflow, self.folder, *(flag.replace("=state", "=empty") for flag in self.server.command[3:])
        )
        times: dict[Server, list[float]] = {empty: [], self.server: []}
        for _ in range(4):
            for server, seconds in times.items():
                seconds.append(server.start())
                server.stop()
        # The first start of the empty one is not a restart.
        none, full = (statistics.median(seconds[1:]) for seconds in times.values())
        print(f"  ready after a restart: {none:.1f} s when empty, {full:.1f} s now")
