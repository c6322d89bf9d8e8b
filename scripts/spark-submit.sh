#!/usr/bin/env bash
# spark-submit with two executor processes of one core each, on loopback. SPARK_ENV names the conda environment to use,
# which micromamba makes if it is missing. Without either, the status is 77.
set -euo pipefail
prefix=${SPARK_ENV:-${XDG_CACHE_HOME:-$HOME/.cache}/tamis/spark}
if [ ! -x "$prefix/bin/spark-submit" ]; then
  command -v micromamba >/dev/null || exit 77
  micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge \
    python=3.12 pyspark=4 openjdk=17 >&2
fi

export JAVA_HOME=$prefix/lib/jvm PYSPARK_PYTHON=$prefix/bin/python SPARK_LOCAL_IP=127.0.0.1 SPARK_SCALA_VERSION=2.13
export PYTHONDONTWRITEBYTECODE=1
# The cluster keeps its executors' folders in SPARK_HOME/work, so that home is made of links, in the current folder.
export SPARK_HOME=$PWD/spark-home
mkdir -p "$SPARK_HOME"
ln -sfn "$prefix"/lib/python3.12/site-packages/pyspark/{bin,jars,python} "$SPARK_HOME"
exec "$SPARK_HOME/bin/spark-submit" --master 'local-cluster[2,1,1024]' \
  --conf spark.driver.host=127.0.0.1 --conf spark.ui.enabled=false \
  --conf spark.cores.max=2 --conf spark.scheduler.minRegisteredResourcesRatio=1 "$@"
