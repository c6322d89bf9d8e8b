"""Runs examples/spark/protect.py several times in one Spark application. scripts/check-spark.sh starts it."""

import json
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

from py4j.protocol import Py4JJavaError
from pyspark import SparkContext

HERE = Path(__file__).resolve().parent
JOB = runpy.run_path(str(HERE.parents[1] / "examples/spark/protect.py"))
TAMIS = ["node", str(HERE.parents[1] / "dist/cli.cjs")]
KEY = ["--key-file", "tamis.key"]


def tamis(*args):
    return subprocess.run([*TAMIS, *args], check=True, stdout=subprocess.PIPE).stdout


def run_job(*args):
    """Gives the records, joined in order."""
    watched = [sys.executable, str(HERE / "watched.py"), str(Path.cwd()), *TAMIS]
    JOB["run"](spark, JOB["parse_arguments"]([*args, *KEY, "--tamis", shlex.join(watched)]))
    return b"".join(part.read_bytes() for part in sorted(Path(args[1], "records").glob("part-*")))


def json_lines(records):
    return "".join(json.dumps(each, separators=(",", ":"), ensure_ascii=False) + "\n" for each in records).encode()


def check_records(records):
    Path("events.jsonl").write_bytes(json_lines({**each, "trace": "x"} for each in records))
    Path("rules.json").write_text('[{"op": "remove", "matcher": "$[*].trace"}]')
    output = run_job("events.jsonl", "safe", "--rules", "rules.json", "--partitions", "4")
    executors = [call.read_text() for call in sorted(Path().glob("call-*"))]
    assert Path("killed").exists() and len(executors) > 4, "No task was killed and run again."
    assert len(set(executors[:2])) == 2, "The first two tasks ran in one executor."
    assert output == tamis("events.jsonl", "--to", "jsonl", "--rules", "rules.json", "--pseudonymize", "--keyed", *KEY)
    assert b"example.com" not in output
    vaults = list(Path("safe/vaults").glob("*.vault"))
    assert len(vaults) == 4 and all(b'"encrypted"' in vault.read_bytes() for vault in vaults)
    Path("joined.jsonl").write_bytes(output)
    assert tamis("restore", "joined.jsonl", "--vault", "safe/vaults", *KEY) == json_lines(records)
    print("ok: two executors, one of them killed, give the bytes of one process, and the vaults restore them")


def check_bad_line(records):
    Path("bad.jsonl").write_bytes(json_lines(records[:50]) + b'{"email": ann@example.com}\n' + json_lines(records))
    try:
        run_job("bad.jsonl", "failed", "--partitions", "2")
    except Py4JJavaError as error:
        assert ":51:" in str(error) and "example.com" not in str(error), error
    else:
        raise AssertionError("The job succeeded in spite of a bad line.")
    assert not Path("failed/records").exists()
    print("ok: a bad line fails the job, which leaves no records")


def check_text():
    Path("app.log").write_bytes("".join(f"Zoë\r wrote to  user{n}@example.com\r\n\n" for n in range(500)).encode())
    output = run_job("app.log", "text", "--from", "text", "--partitions", "2")
    assert output == tamis("app.log", "--from", "text", "--pseudonymize", "--keyed", *KEY)
    assert b"example.com" not in output and len(list(Path("text/records").glob("part-*"))) == 1
    print("ok: a text stays in one partition, and keeps its line ends")


def check_other_encoding():
    Path("latin1.log").write_bytes("fine\ncafé\n".encode("latin-1"))
    try:
        run_job("latin1.log", "refused", "--from", "text")
    except Py4JJavaError as error:
        assert "Line 2 of partition 0 isn't UTF-8" in str(error), error
    else:
        raise AssertionError("The job changed a byte and succeeded.")
    assert run_job("latin1.log", "replaced", "--from", "text", "--allow-replaced") == "fine\ncaf\ufffd\n".encode()
    print("ok: bytes that aren't UTF-8 fail the job, unless that is allowed")


def check_logs():
    key = Path("tamis.key").read_bytes().strip()
    logs = list(Path("spark-home/work").glob("*/*/stderr"))
    assert len(logs) >= 2, "The executors' logs were not found."
    assert not any(key in path.read_bytes() for path in [*logs, Path("driver.log")])
    print("ok: the key is in no log")


Path("tamis.key").write_bytes(tamis("keygen"))
RECORDS = [
    {"id": 2**64 + n, "email": f"user{n % 900}@example.com", "note": f"café 😀 from 203.0.113.{n % 250}"}
    for n in range(6000)
]
with SparkContext() as spark:
    check_records(RECORDS)
    check_bad_line(RECORDS)
    check_text()
    check_other_encoding()
check_logs()
