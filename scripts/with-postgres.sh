#!/usr/bin/env bash
# Runs a command beside a new PostgreSQL server on loopback, and removes the server afterwards:
#
#   scripts/with-postgres.sh npm test
#
# The command gets TAMIS_TEST_POSTGRES, the URL of a superuser, and TAMIS_TEST_PG_CTL, a program that takes "stop" or
# "start" for this server.
set -euo pipefail
(($#)) || { echo "Usage: $0 COMMAND..." >&2; exit 2; }

# Debian keeps the server's programs off the PATH.
pg_ctl=$(command -v pg_ctl || printf '%s\n' /usr/lib/postgresql/*/bin/pg_ctl | sort -V | tail -n 1)
[ -x "$pg_ctl" ] || { echo "There is no PostgreSQL server here. On Debian: apt-get install postgresql" >&2; exit 1; }

work=$(mktemp -d)
trap '"$work/ctl" stop >/dev/null 2>&1 || true; rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
password=$(node -p 'crypto.randomUUID()')
port=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => (console.log(String(s.address().port)), s.close()))')
echo "$password" >"$work/password"

# The server refuses to run as root.
as_owner=(env --)
if [ "$(id -u)" = 0 ]; then
  chown -R nobody "$work"
  as_owner=(setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups --)
fi

cat >"$work/ctl" <<SCRIPT
#!/usr/bin/env bash
cd ${work@Q}
exec ${as_owner[*]} ${pg_ctl@Q} --silent --wait --pgdata data --log log --mode immediate "\$1" >/dev/null
SCRIPT
chmod +x "$work/ctl"

(cd "$work" && "${as_owner[@]}" "$(dirname "$(realpath "$pg_ctl")")/initdb" --pgdata data --username tamis \
  --pwfile password --auth scram-sha-256 --encoding UTF8 --no-locale --no-sync >/dev/null)
printf "listen_addresses = '127.0.0.1'\nport = %s\nunix_socket_directories = ''\n" "$port" >>"$work/data/postgresql.conf"
"$work/ctl" start || { cat "$work/log" >&2; exit 1; }

TAMIS_TEST_POSTGRES="postgres://tamis:$password@127.0.0.1:$port/postgres" TAMIS_TEST_PG_CTL="$work/ctl" "$@"
