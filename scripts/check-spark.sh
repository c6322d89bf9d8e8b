#!/usr/bin/env bash
# Tests examples/spark/ on real Spark. The checks are in test/spark/check.py.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

status=0
"$root/scripts/spark-submit.sh" --conf spark.task.maxFailures=3 "$root/test/spark/check.py" >driver.log 2>&1 || status=$?
case $status in
  0) grep '^ok: ' driver.log ;;
  77) echo "SKIPPED: the Spark test needs micromamba, which is absent." ;;
  *) grep -v ' INFO \|^\s*at ' driver.log | tail -n 100; exit "$status" ;;
esac
