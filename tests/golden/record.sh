#!/usr/bin/env bash
# Usage: record.sh PROGRAM_FOLDER SCENE OUTPUT [whole]
set -euo pipefail
bin=$1
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

coproc server {
  exec "$bin/squall-server" "$2" --listen 127.0.0.1:0 --paused \
    --record "$work/whole.squall"
}
server_id=$!
read -r line <&"${server[0]}"
export SQUALL_SERVER=${line##* } USER=golden

"$bin/squall" control --step 70
"$bin/squall" set ambient.speed=strong motors.jet.strength=50
"$bin/squall" control --step 70
"$bin/squall" set --transient 'motors.torch={preset: updraft}' probes.rider=
"$bin/squall" mark -m "A mark"
"$bin/squall" control --step 100
kill "$server_id"
wait "$server_id"

if [ "${4:-}" = whole ]; then
  cp --no-clobber "$work/whole.squall" "$3"
else
  "$bin/squall" trim "$work/whole.squall" --from 60 --to 240 -o "$3"
fi
