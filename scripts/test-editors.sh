#!/usr/bin/env bash
# Runs Neovim and Emacs, headless and with the set-up in editors/, against the real server.

source "$(dirname "$0")/lib.sh"

need nvim:neovim emacs:emacs-nox
emacs --batch --eval "(require 'eglot)" 2>/dev/null || install_packages elpa-eglot

go build -o "$scratch/bin/" ./cmd/klm
export PATH=$scratch/bin:$PATH
export XDG_CACHE_HOME=$scratch XDG_DATA_HOME=$scratch XDG_STATE_HOME=$scratch

status=0
nvim --version | sed -n 1p
timeout 300 nvim --headless -n -i NONE -u editors/neovim/test/init.lua -c 'luafile editors/neovim/test/run.lua' || status=1

emacs --version | sed -n 1p
timeout 300 emacs --batch -L editors/emacs -l klm-mode-test -f ert-run-tests-batch-and-exit || status=1
exit $status
