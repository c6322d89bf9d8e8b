"""`watched.py FOLDER COMMAND…` notes in FOLDER which executor calls tamis. The third call kills that executor."""

import itertools
import os
import signal
import subprocess
import sys
from pathlib import Path

folder, command = Path(sys.argv[1]), sys.argv[2:]
key = (folder / "tamis.key").read_text().strip()
assert not any(key in text for text in [*command, *os.environ.values()]), "The key did not come as a file."


def executor_id():
    process = os.getppid()
    while b"CoarseGrainedExecutorBackend" not in Path(f"/proc/{process}/cmdline").read_bytes():
        process = int(Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[1])
    return process


for number in itertools.count(1):
    try:
        with open(folder / f"call-{number:03}", "x") as note:
            print(executor_id(), file=note)
        break
    except FileExistsError:
        pass

if number != 3:
    os.execvp(command[0], command)
# By now the executor holds the results of an earlier task, and these are lost with it too.
subprocess.run(command, input=b"".join(itertools.islice(sys.stdin.buffer, 100)), check=True)
(folder / "killed").touch()
os.kill(executor_id(), signal.SIGKILL)
sys.exit(1)
