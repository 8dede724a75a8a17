#!/bin/sh
# No free chunk. The last request leaves 4 bytes over, which stay in its chunk.
set -e
map=${1:-full.bin}
memMapMgr -c "$map"
memMapMgr -a "$map" -b 32768
memMapMgr -a "$map" -b 32684
