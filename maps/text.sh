#!/bin/sh
# User data that a resize has moved, in another dialect: field links, big-endian.
set -e
map=${1:-text.bin}
memMapMgr -c "$map" --links field --endian big
first=$(memMapMgr -a "$map" -b 12)
second=$(memMapMgr -a "$map" -b 20)
memMapMgr -w "$map" -p "$first" --text 'Hello, heap!'
memMapMgr -w "$map" -p "$second" --hex 'de ad be ef'
memMapMgr -r "$map" -p "$first" -b 40
