#!/bin/sh
# Damaged on purpose: 20 bytes written into an allocation of 16, over its footer and the next header.
set -e
map=${1:-overflow.bin}
memMapMgr -c "$map"
for size in 16 24 40 8; do memMapMgr -a "$map" -b $size; done
memMapMgr -f "$map" -p 122
printf 'this is far too long' | dd of="$map" bs=1 seek=74 conv=notrunc 2>/dev/null
