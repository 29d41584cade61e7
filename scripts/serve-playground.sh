#!/usr/bin/env bash
# Builds the playground, and serves it to this machine on $PORT (8080) until it is interrupted.

source "$(dirname "$0")/lib.sh"

scripts/build-playground.sh
node editors/web/serve.mjs dist/playground "${PORT:-8080}"
