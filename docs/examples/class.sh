#!/bin/sh
# Makes download.zip out of student.c. It holds a class of four, laid out as Moodle gives it.
set -e
source=$(cd "$(dirname "$0")" && pwd)/student.c
download=$PWD/download.zip
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir A2
printf 'all: memMapMgr\nmemMapMgr: $(patsubst %%.c,%%.o,$(sort $(wildcard *.c)))\n\t$(CC) -o $@ $^\n' >A2/Makefile
folder_of() {
  mkdir -p "class/$1_assignsubmission_file"
  echo "class/$1_assignsubmission_file"
}

# s01 is right, and hands in a tar file as the assignment asks.
sed 's/need > 8/need >= 8/' "$source" >A2/main.c
tar -cf "$(folder_of s01)/A2.tar" A2

# s02 has the bug that is planted in student.c, and hands in loose files.
cp "$source" A2/main.c
cp A2/* "$(folder_of s02)"

# s03 also defines one global variable in two files, as happens when a header defines it.
echo 'int verbose;' >>A2/main.c
echo 'int verbose;' >A2/log.c
tar -czf "$(folder_of s03)/final.tgz" A2

# s04 hands in a RAR file, of which the first bytes are enough here.
printf 'Rar!\032\007' >"$(folder_of s04)/A2.rar"

cd class
rm -f "$download"
zip -qr "$download" .
