#!/usr/bin/env bash
# Usage: wine-test.sh [JEST ARGUMENT...]
# Runs Jest's project "windows" on Windows builds of Node and git, under wine. The first run sets them up.
set -euo pipefail
cd "$(dirname "$0")/.."
folder=$PWD/.cache/wine
scripts/wine-setup.sh "$folder" >&2

# The copy has the dependencies that npm would choose on Windows, and a space in its path, as many there do.
copy="$folder/prefix/drive_c/work/nb pair"
mkdir -p "$copy"
if ! cmp --silent package-lock.json "$copy/installed.json"; then
  cp .npmrc package.json package-lock.json "$copy"
  npm ci --prefix "$copy" --silent --no-audit --no-fund --os=win32 --cpu=x64 >&2
  cp package-lock.json "$copy/installed.json"
fi
for name in bin lib src hooks test jest.config.js package.json; do
  rm -rf "${copy:?}/$name"
  cp -R "$name" "$copy"
done

export WINEPREFIX=$folder/prefix WINEDEBUG=-all LC_ALL=C.UTF-8 WINEPATH='C:\mingw64\bin;C:\msys\Library\usr\bin'
export FORCE_COLOR=0
unset NODE_EXTRA_CA_CERTS
log=$folder/jest.log
: >"$log"
trap 'wineserver --kill || true' EXIT
cd "$copy"
# Under wine, Node cannot write to a Unix pipe. Absolute paths of this machine are on drive Z.
wine node.exe --experimental-vm-modules --no-warnings node_modules/jest/bin/jest.js --selectProjects windows \
  --no-watchman "${@/#--outputFile=\//--outputFile=Z:/}" </dev/null >"$log" 2>&1 &
tail --pid=$! --follow --lines=+1 "$log" >&2
wait $!
