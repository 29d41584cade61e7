#!/usr/bin/env bash
# Builds a release into dist/: for each platform an archive with the binary and
# a .vsix, for js/wasm the web extension, and SHA256SUMS for them all.
#
#   dist.sh [OS/ARCH...]

source "$(dirname "$0")/lib.sh"

[ $# -gt 0 ] || set -- {linux,darwin,windows}/{amd64,arm64} js/wasm
need zip:zip shasum:perl
build_extension

release=$scratch/release
for platform in "$@"; do
  os=${platform%/*} arch=${platform#*/}
  name=klm-$(version)-$os-$arch
  say "building $platform"
  build_vsix "$os" "$arch" "$release"
  [ "$os" != js ] || continue

  build_binary "$os" "$arch" "$scratch/$name"
  cp LICENSE "$scratch/$name"
  GOOS=$os GOARCH=$arch scripts/licenses.sh >"$scratch/$name/THIRD-PARTY-LICENSES.txt"
  if [ "$os" = windows ]; then
    (cd "$scratch" && zip -qr "$release/$name.zip" "$name")
  else
    tar -czf "$release/$name.tar.gz" -C "$scratch" "$name"
  fi
done

(cd "$release" && shasum -a 256 klm-*) >"$scratch/SHA256SUMS"
mkdir -p dist
mv "$release"/* "$scratch/SHA256SUMS" dist/
cat dist/SHA256SUMS
