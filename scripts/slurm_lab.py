"""A Slurm cluster for scripts/namespace-faults, in network namespaces that the caller made."""
import contextlib
import subprocess
import time
from collections.abc import Callable, Mapping
from pathlib import Path

LIFETIME = 600
# The namespaces have no way in or out, so the daemons do without authentication.
CONFIGURATION = """
ClusterName=lab
SlurmctldHost={controller}
SlurmUser=root
AuthType=auth/none
CredType=cred/none
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SchedulerParameters=requeue_delay=1,sched_interval=2
AuthInfo=cred_expire=10
KillWait=2
SlurmdTimeout=30
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool-%n
SlurmctldPidFile={folder}/controller.pid
SlurmdPidFile={folder}/%n.pid
SlurmctldLogFile={folder}/controller.log
SlurmdLogFile={folder}/%n.log
NodeName={nodes} CPUs=1 RealMemory=2000
PartitionName=all Nodes={nodes} Default=YES
"""


class Slurm(contextlib.ExitStack):
    """The first host is the controller and the others compute. As on Debian, each one's own name maps to 127.0.1.1."""

    def __init__(self, folder: Path, hosts: Mapping[str, str], namespace: Callable[[str], str]) -> None:
        super().__init__()
        self.folder, self.hosts, self.namespace = folder, hosts, namespace
        self.controller, *self.nodes = hosts
        self.daemons: dict[str, subprocess.Popen[bytes]] = {}

    def start(self) -> None:
        (self.folder / "state").mkdir(parents=True)
        text = CONFIGURATION.format(folder=self.folder, controller=self.controller, nodes=",".join(self.nodes))
        (self.folder / "slurm.conf").write_text(text)
        # No plugin here uses control groups, but slurmd would ask systemd for one of version 2.
        (self.folder / "cgroup.conf").write_text("CgroupPlugin=cgroup/v1\n")
        for host in self.hosts:
            lines = [f"{'127.0.1.1' if name == host else address} {name}\n" for name, address in self.hosts.items()]
            (self.folder / f"hosts-{host}").write_text("".join(["127.0.0.1 localhost\n", *lines]))
            daemon = ["slurmctld", "-D"] if host == self.controller else ["slurmd", "-D", "-N", host]
            # The end of a process namespace ends all that Slurm started in it.
            process = self.daemons[host] = subprocess.Popen(
                self.command(host, ["--pid", "--mount-proc", "--kill-child"], "timeout", str(LIFETIME), *daemon),
                stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            self.callback(process.wait)
            self.callback(process.kill)
        self.wait(lambda: self.ask("sinfo", "--noheader", "--format=%D %T") == f"{len(self.nodes)} idle", "idle nodes")

    def lose(self, node: str) -> None:
        """Ends all of a node's processes at once, as a loss of power would. The controller has to notice by itself."""
        self.daemons[node].kill()

    def command(self, host: str, isolation: list[str], *words: str) -> list[str]:
        setup = f'hostname {host} && mount --bind "{self.folder}/hosts-{host}" /etc/hosts && exec "$@"'
        return [
            "ip", "netns", "exec", self.namespace(host), "unshare", "--uts", *isolation, "sh", "-c", setup, "sh",
            "env", f"SLURM_CONF={self.folder}/slurm.conf", *words]

    def ask(self, *words: object) -> str:
        """Runs one of Slurm's commands on the controller, and returns its output."""
        command = self.command(self.controller, [], *map(str, words))
        return subprocess.run(command, capture_output=True, text=True, timeout=60).stdout.strip()

    def state(self, job: str) -> str:
        return self.ask("squeue", "--noheader", "--states=all", "--format=%T", "--jobs", job)

    def first_node(self, job: str) -> str:
        """The node that runs the job's script."""
        return self.ask("squeue", "--noheader", "--states=all", "--format=%B", "--jobs", job)

    @staticmethod
    def wait(condition: Callable[[], object], what: str, interval: float = 1) -> None:
        deadline = time.monotonic() + LIFETIME / 2
        while not condition():
            if time.monotonic() > deadline:
                raise RuntimeError(f"waited in vain for {what}")
            time.sleep(interval)
