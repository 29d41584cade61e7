#!/usr/bin/env bash
# Records what a released commit promises, so that later ones can be held to it with no history at hand.
#
#   record-release.sh COMMIT
#
# testdata/released/COMMIT gets its Go API, its extension's settings and commands, and its results
# for each line of testdata/released/commands.txt. Some of those need a clingo on PATH.

source "$(dirname "$0")/lib.sh"

[ $# = 1 ] || die "name the released commit"
record=$root/testdata/released/$(git rev-parse --short=7 --verify "$1^{commit}")
apidiff=$(make -s apidiff)
mkdir -p "$record"
git archive "$1" | tar -x -C "$scratch"

cd "$scratch"
"$apidiff" -m -w "$record/api.export" "$(go list -m)"
go build -o klm ./cmd/klm
node -e '
  const { commands, configuration } = require("./editors/vscode/package.json").contributes;
  const kept = JSON.stringify(configuration.properties, (key, value) => /description|^order$/i.test(key) ? undefined : value);
  console.log(JSON.stringify({ commands: commands.map((c) => c.command), settings: JSON.parse(kept) }, null, 2));
' >"$record/extension.json"

cd "$root/testdata/released/files"
while read -r line; do
  echo "\$ klm $line"
  mapfile -t args < <(xargs printf '%s\n' <<<"$line")
  "$scratch/klm" "${args[@]}" 2>/dev/null </dev/null && status=0 || status=$?
  echo "exit $status"
done <../commands.txt >"$record/results.txt"
