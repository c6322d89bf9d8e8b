"""Pipes each partition of JSON Lines or text through tamis, with rules and keyed pseudonyms.

    spark-submit protect.py events.jsonl safe --key-file tamis.key --rules rules.json
    tamis restore reply.txt --vault safe/vaults --key-file tamis.key

It writes OUTPUT/records/part-N and OUTPUT/vaults/part-N.vault, to any file system that Spark can write to.
Every executor needs Node and tamis. The input has to be UTF-8.
"""

import argparse
import contextlib
import os
import shlex
import subprocess
import sys
import tempfile

from pyspark import SparkContext, SparkFiles, StorageLevel

BLOCK_BYTES = 1 << 20
REPLACEMENT = "\ufffd".encode()


def parse_arguments(words):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("input", help="a file, a folder or a glob")
    parser.add_argument("output", help="a folder that holds no earlier output")
    parser.add_argument("--key-file", required=True, help="as made by: tamis keygen > tamis.key")
    parser.add_argument("--rules", help="a rules file, whose rules look only within a record")
    parser.add_argument("--from", dest="format", choices=["jsonl", "text"], default="jsonl")
    parser.add_argument("--partitions", type=int, help="at least this many, for JSON Lines")
    parser.add_argument("--tamis", default="tamis", help="the command on the executors")
    parser.add_argument("--allow-replaced", action="store_true", help="pass on lines that hold U+FFFD")
    return parser.parse_args(words)


def command_for(args, folder):
    command = [*shlex.split(args.tamis), "--from", args.format, "--to", args.format, "--pseudonymize", "--keyed"]
    # Spark already runs one task on each core.
    command += ["--jobs", "1"]
    for flag, path in [("--key-file", args.key_file), ("--rules", args.rules)]:
        if path:
            command += [flag, SparkFiles.get(os.path.basename(path))]
    return [*command, "--vault", f"{folder}/vaults", "--output", f"{folder}/records"]


def blocks_of(path):
    """Whole lines, many at a time, less the last line break, which Spark adds."""
    with open(path, "rb") as file:
        while lines := file.readlines(BLOCK_BYTES):
            yield b"".join(lines).removesuffix(b"\n")


def refuse_replaced(index, lines):
    """Spark turns bytes that aren't UTF-8 into U+FFFD before tamis sees them, and says nothing."""
    for number, line in enumerate(lines, 1):
        if REPLACEMENT in line:
            raise ValueError(
                f"Line {number} of partition {index} isn't UTF-8, or holds U+FFFD. "
                "Convert the input, or add --allow-replaced."
            )
        yield line


def protect(args, index, lines):
    """Gives ("records", text) and ("vaults", text), and only once tamis has succeeded on the whole partition.

    rdd.pipe would do for the records alone, but it starts with an empty environment, and by default ignores failure.
    """
    if not args.allow_replaced:
        lines = refuse_replaced(index, lines)
    with tempfile.TemporaryDirectory(dir=SparkFiles.getRootDirectory()) as folder, tempfile.TemporaryFile() as log:
        tamis = subprocess.Popen(command_for(args, folder), stdin=subprocess.PIPE, stderr=log, bufsize=BLOCK_BYTES)
        # If tamis stops reading, its status and its message say why.
        with contextlib.suppress(BrokenPipeError), tamis.stdin:
            tamis.stdin.writelines(line + b"\n" for line in lines)
        status = tamis.wait()
        log.seek(0)
        messages = log.read().decode()
        if status != 0:
            raise RuntimeError(f"tamis ended with status {status} in partition {index}.\n{messages}")
        sys.stderr.write(messages)
        for kind in ["records", "vaults"]:
            # Where nothing got a pseudonym there is no vault.
            if kind == "records" or os.path.exists(f"{folder}/{kind}"):
                yield from ((kind, block) for block in blocks_of(f"{folder}/{kind}"))


def read_lines(context, args):
    settings = context._jsc.hadoopConfiguration()
    # By default a lone CR ends a line too, and that of a CRLF is dropped.
    settings.set("textinputformat.record.delimiter", "\n")
    if args.format == "text":
        # A secret such as a private key spans lines, and neither half of it might be found. So no file is split.
        settings.set("mapreduce.input.fileinputformat.split.minsize", str(2**63 - 1))
    return context.textFile(args.input, args.partitions, use_unicode=False)


def name_vaults(context, folder):
    """`tamis restore --vault FOLDER` takes the files that end in .vault."""
    parts = context._jvm.org.apache.hadoop.fs.Path(f"{folder}/part-*")
    files = parts.getFileSystem(context._jsc.hadoopConfiguration())
    for part in files.globStatus(parts):
        if not files.rename(part.getPath(), part.getPath().suffix(".vault")):
            raise OSError(f"Can't rename {part.getPath()}.")


def run(context, args):
    for path in filter(None, [args.key_file, args.rules]):
        context.addFile(path)
    results = read_lines(context, args).mapPartitionsWithIndex(lambda index, lines: protect(args, index, lines))
    results.persist(StorageLevel.DISK_ONLY)

    def save(kind):
        results.filter(lambda result: result[0] == kind).values().saveAsTextFile(f"{args.output}/{kind}")

    # Spark commits one attempt of each task. The records come last, so that their _SUCCESS stands for the whole job.
    save("vaults")
    name_vaults(context, f"{args.output}/vaults")
    save("records")


if __name__ == "__main__":
    arguments = parse_arguments(sys.argv[1:])
    with SparkContext(appName="tamis") as spark:
        run(spark, arguments)
