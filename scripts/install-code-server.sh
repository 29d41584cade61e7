#!/usr/bin/env bash
# Installs a real VS Code (code-server) and Chromium, from npm and Debian alone.
#
#   install-code-server.sh DIR
#
# A finished install is kept, and an unfinished one is redone. Afterwards:
#   DIR/bin/vscode-test STATE --install-extension FILE.vsix
#   DIR/bin/vscode-test STATE      serves on 127.0.0.1, and prints the address

mkdir -p -- "${1:?usage: $0 DIR}" && dir=$(cd -- "$1" && pwd -P) || exit
source "$(dirname "$0")/lib.sh"

CODE_SERVER_VERSION=4.100.3 # VS Code 1.100.3; needs Node 20
CODE_SERVER_SHA512=abf161d833b10913610bf5a21bfeac02148a9e3ed90024d505a79e67ead68e897fff41426e5fea835967e5e719f7d8d871fa8cc59640c9670df98048a340e0a4
NODE_MAJOR=20

[[ $dir != *[[:space:]]* ]] || die "node-gyp cannot build in a path with spaces, so choose another folder than $dir"
has npm || die "node and npm must be on PATH"
[ "$(node -p 'process.versions.node.split(".")[0]')" = "$NODE_MAJOR" ] ||
  die "code-server $CODE_SERVER_VERSION needs Node $NODE_MAJOR, found $(node -v)"
node_bin=$(node -p 'fs.realpathSync(process.execPath)')
node_prefix=$(dirname "$(dirname "$node_bin")")
[ -f "$node_prefix/include/node/node.h" ] || die "no Node headers under $node_prefix/include/node"

stamp=$dir/.install-code-server
# Only ever delete things in a directory that this script made its own.
[ -e "$stamp" ] || [ -z "$(ls -A "$dir")" ] || die "$dir is not empty and is not an earlier install"
touch "$stamp"

need chromium:chromium rg:ripgrep g++:g++ make:make python3:python3 fc-list:fontconfig

app=$dir/code-server
vscode=$app/lib/vscode
want="code-server=$CODE_SERVER_VERSION node=$(node -v)"

if [ "$(cat "$stamp")" != "$want" ] || [ ! -f "$app/out/node/entry.js" ]; then
  : >"$stamp"
  rm -rf "$app"
  mkdir -p "$app"
  export npm_config_audit=false npm_config_fund=false npm_config_update_notifier=false
  export npm_config_loglevel=error

  say "unpacking code-server $CODE_SERVER_VERSION"
  tarball=$dir/$(cd "$dir" && npm pack "code-server@$CODE_SERVER_VERSION" | tail -n 1)
  [ "$(sha512sum <"$tarball" | cut -d' ' -f1)" = "$CODE_SERVER_SHA512" ] || die "checksum mismatch: $tarball"
  tar -xzf "$tarball" -C "$app" --strip-components=1 --no-same-owner
  rm "$tarball"

  # Each of the three trees is pinned by the shrinkwrap file it comes with.
  # Install scripts stay off, because several of them download binaries.
  for tree in "$app" "$vscode" "$vscode/extensions"; do
    say "installing dependencies of ${tree#"$dir"/}"
    (cd "$tree" && npm install --omit=dev --ignore-scripts >/dev/null)
  done

  # Compile against the headers that came with Node, so nothing is downloaded.
  # @parcel/watcher comes prebuilt; kerberos (proxy authentication) is left unbuilt.
  export npm_config_nodedir=$node_prefix npm_config_build_from_source=true JOBS=max
  say "compiling native modules"
  (cd "$app" && npm rebuild argon2 >/dev/null)
  (cd "$vscode" && npm rebuild @vscode/spdlog native-watchdog >/dev/null)
  # Only node-pty's compile step: its postinstall calls npx for a file we don't need.
  (cd "$vscode" && npm explore node-pty -- node-gyp rebuild --loglevel=error >/dev/null)
fi

# Links that the skipped install scripts would have made; search uses Debian's ripgrep.
ln -sfn node_modules "$vscode/node_modules.asar"
ln -sfn code-linux.sh "$vscode/bin/remote-cli/code-server"
ln -sfn browser-linux.sh "$vscode/bin/helpers/browser.sh"
mkdir -p "$vscode/node_modules/@vscode/ripgrep/bin"
ln -sfn "$(command -v rg)" "$vscode/node_modules/@vscode/ripgrep/bin/rg"

mkdir -p "$dir/bin"
ln -sfn "$node_bin" "$dir/bin/node"
cat >"$dir/bin/vscode-test" <<'LAUNCHER'
#!/usr/bin/env bash
# vscode-test STATE [code-server arguments]
# Settings, extensions and logs live under STATE. There is no password, so it
# listens on loopback only, on a free port. WORKSPACE_TRUST=1 turns Restricted Mode on.
set -euo pipefail
[ $# -ge 1 ] || { echo "usage: $0 STATE [code-server arguments]" >&2; exit 2; }
here=$(dirname "$(readlink -f "$0")")
mkdir -p -- "$1"
state=$(cd -- "$1" && pwd -P)
shift
[ -e "$state/config.yaml" ] || echo 'auth: none' >"$state/config.yaml"
flags=(--disable-telemetry --disable-update-check --disable-proxy --disable-getting-started-override --ignore-last-opened)
[ -n "${WORKSPACE_TRUST:-}" ] || flags+=(--disable-workspace-trust)
# code-server lets these override its flags, or hand the request to another instance.
unset PORT CODE_SERVER_HOST VSCODE_IPC_HOOK_CLI
export EXTENSIONS_GALLERY='{}' XDG_DATA_HOME=$state/data XDG_CACHE_HOME=$state/cache
exec "$here/node" "$here/../code-server/out/node/entry.js" \
  --config "$state/config.yaml" --bind-addr "127.0.0.1:0" \
  --user-data-dir "$state/user" --extensions-dir "$state/extensions" "${flags[@]}" "$@"
LAUNCHER
chmod +x "$dir/bin/vscode-test"

(cd "$app" && node --input-type=commonjs -e 'require("argon2")')
(cd "$vscode" && node --input-type=commonjs -e \
  'for (const m of ["@vscode/spdlog", "native-watchdog", "node-pty", "@parcel/watcher"]) require(m)')
echo "$want" >"$stamp"
