"""What the cluster scripts share: a running node with its JSON log."""
import json
import os
import signal
import subprocess
import threading
import time

LIFETIME = 600


class Node:
    """A `consensus` process. It is killed after LIFETIME seconds, or on leaving a `with` block."""

    def __init__(self, command, folder, environment=None, lifetime=LIFETIME):
        self.events = []
        self.peak_mb = self.cpu = self.ended = None
        self._changed = threading.Condition()
        self._process = subprocess.Popen(
            [*map(str, command), "--log-format", "json"], cwd=folder, env={**os.environ, **(environment or {})},
            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        self._deadline = threading.Timer(lifetime, self.signal, [signal.SIGKILL])
        self._deadline.daemon = True
        self._deadline.start()
        threading.Thread(target=self._follow, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.signal(signal.SIGKILL)
        self.wait()

    def _follow(self):
        for line in self._process.stderr:
            event = json.loads(line) if line.startswith("{") else {"event": "text", "message": line.strip()}
            with self._changed:
                self.events.append({**event, "at": time.monotonic()})
                self._changed.notify_all()
        _, status, usage = os.wait4(self._process.pid, 0)
        self._deadline.cancel()
        with self._changed:
            self._process.returncode = os.waitstatus_to_exitcode(status)
            self.cpu = usage.ru_utime + usage.ru_stime
            self.peak_mb, self.ended = usage.ru_maxrss / 1024, time.monotonic()
            self._changed.notify_all()

    def named(self, name, **fields):
        return [event for event in self.events if event["event"] == name and fields.items() <= event.items()]

    def wait_for(self, name, **fields):
        """Returns the first such event."""
        with self._changed:
            self._changed.wait_for(lambda: self.named(name, **fields) or self.ended)
        if not self.named(name, **fields):
            raise RuntimeError(f"no {name} {fields} before: {self.last_words()}")
        return self.named(name, **fields)[0]

    def wait(self):
        """Returns the exit status."""
        with self._changed:
            self._changed.wait_for(lambda: self.ended)
        return self._process.returncode

    def succeed(self):
        if self.wait() != 0:
            raise RuntimeError(f"exit status {self.wait()}: {self.last_words()}")

    def signal(self, number):
        """Returns when it was sent."""
        if not self.ended:
            os.kill(self._process.pid, number)
        return time.monotonic()

    def cpu_so_far(self):
        """Its processor time in seconds."""
        if self.ended:
            return self.cpu
        with open(f"/proc/{self._process.pid}/stat") as stat:
            return sum(map(int, stat.read().rpartition(")")[2].split()[11:13])) / os.sysconf("SC_CLK_TCK")

    def last_words(self):
        return self.events[-1]["message"] if self.events else "an empty log"
