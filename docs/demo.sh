#!/bin/sh
# The tour that `make demo` runs, in a temporary folder.
set -e
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

show() {
  printf '\n$ %s\n' "$*"
  "$@"
}

show memMapMgr -c map.bin
show memMapMgr -a map.bin -b 100
show memMapMgr -a map.bin -b 20
show memMapMgr -w map.bin -p 178 --text hello
show memMapMgr -f map.bin -p 74
show memMapMgr -s map.bin
show memMapMgr -x map.bin -p 178

printf '\nNow a write runs one byte past the end of that allocation.\n'
printf 'A' | dd of=map.bin bs=1 seek=198 conv=notrunc 2>/dev/null
show memMapMgr --check map.bin || true
show memMapMgr --repair map.bin -e map.bin
show memMapMgr -g map.bin -p 178 -b 5
echo
