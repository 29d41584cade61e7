#!/usr/bin/env bash
# Builds the .vsix for this machine into dist/, and installs it if `code` is on PATH.

source "$(dirname "$0")/lib.sh"

build_extension
build_vsix "$(go env GOHOSTOS)" "$(go env GOHOSTARCH)" "$root/dist"

if has code; then
  code --install-extension "$vsix" --force
else
  echo "Built $vsix"
  echo 'To install it, run "Extensions: Install from VSIX..." in VS Code.'
fi
