#!/usr/bin/env bash
# Runs Claude Code, Codex, Gemini CLI and opencode under `tamis run`, against a scripted provider. Arguments go to vitest.
# The agents run only in a network namespace that has nothing but loopback, so they can reach no one.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH="$PATH:/usr/sbin:/sbin"

isolated() { unshare --map-root-user --net sh -c 'ip link set lo up && exec "$@"' sh "$@"; }

if ! isolated true 2>/dev/null; then
  echo "SKIPPED: the agents' tests need a network namespace, and \"unshare -rn ip link set lo up\" fails here."
  exit 0
fi
if ! command -v rg >/dev/null; then
  echo "opencode's grep needs ripgrep, which it can't download in the namespace. Install it." >&2
  exit 1
fi

# The packages' install scripts would start the agents outside the namespace.
npm ls --prefix test/agents >/dev/null 2>&1 || npm ci --prefix test/agents --ignore-scripts --no-audit --no-fund
isolated node_modules/.bin/vitest run --config test/agents/vitest.config.ts "$@"
