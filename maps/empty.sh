#!/bin/sh
# A new map: one free chunk of 65,464 bytes.
set -e
memMapMgr -c "${1:-empty.bin}"
