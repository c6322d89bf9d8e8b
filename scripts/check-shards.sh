#!/usr/bin/env bash
# Shows that four shards under GNU parallel give the bytes of one process, and that their vaults restore them.
set -euo pipefail
cli="$(cd "$(dirname "$0")/.." && pwd)/dist/cli.cjs"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir vaults
TAMIS_KEY=$(node "$cli" keygen)
export TAMIS_KEY

node -e '
  for (let id = 0; id < 20000; id++) {
    console.log(JSON.stringify({ id, email: `user${id % 3000}@example.com`, note: `from 203.0.113.${id % 250}` }));
  }' > events.jsonl

filter=(node "$cli" --from jsonl --to jsonl --pseudonymize --keyed --jobs 1)
"${filter[@]}" events.jsonl > one.jsonl
parallel --will-cite --pipepart -a events.jsonl --block -1 --jobs 4 --keep-order --joblog jobs.log \
  --quote "${filter[@]}" --vault 'vaults/{#}.vault' > four.jsonl

shards=$(find vaults -name '*.vault' | wc -l)
[ "$shards" -ge 4 ] || { echo "Expected four shards, but $shards ran."; exit 1; }
if grep -q example.com four.jsonl; then echo "An address is left in the output."; exit 1; fi
cmp one.jsonl four.jsonl
node "$cli" restore four.jsonl --vault vaults | cmp - events.jsonl
echo "$shards shards gave the bytes of one process, and their vaults restore the input."
