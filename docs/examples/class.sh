#!/bin/sh
# Makes a class of three in ./handed-in, out of student.c.
set -e
source=$(dirname "$0")/student.c
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p handed-in "$work/A2"
printf 'all: memMapMgr\nmemMapMgr: $(patsubst %%.c,%%.o,$(sort $(wildcard *.c)))\n\t$(CC) -o $@ $^\n' >"$work/A2/Makefile"
hand_in() { tar -cf "handed-in/$1.tar" -C "$work" A2; }

# s01 is right.
sed 's/need > 8/need >= 8/' "$source" >"$work/A2/main.c"
hand_in s01

# s02 has the bug that is planted in student.c.
cp "$source" "$work/A2/main.c"
hand_in s02

# s03 also defines one global variable in two files, as happens when a header defines it.
echo 'int verbose;' >>"$work/A2/main.c"
echo 'int verbose;' >"$work/A2/log.c"
hand_in s03
