#!/bin/sh
# Three chunks in use among four free ones, some of them made by merging.
set -e
map=${1:-fragmented.bin}
memMapMgr -c "$map"
for size in 16 10 16 10 16 24 16 128 144 10; do memMapMgr -a "$map" -b $size; done
for address in 74 94 130 146 166 214 494; do memMapMgr -f "$map" -p $address; done
