#!/bin/sh
# Makes download.zip out of student.c. It holds a class of five, laid out as Moodle gives it.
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

# Ann is right, and hands in a tar file as the assignment asks.
sed 's/need > 8/need >= 8/' "$source" >A2/main.c
mkdir A2/Test
touch A2/README A2/design.txt A2/Test/testing.txt
tar -cf "$(folder_of "Ann Lee_101")/A2.tar" A2

# Bo has the bug that is planted in student.c, and hands in loose files.
cp "$source" A2/main.c
rm -r A2/README A2/design.txt A2/Test
cp A2/* "$(folder_of "Bo Chen_102")"

# Cy also defines one global variable in two files, as happens when a header defines it.
echo 'int verbose;' >>A2/main.c
echo 'int verbose;' >A2/log.c
tar -czf "$(folder_of "Cy Diaz_103")/final.tgz" A2

# Di hands in a RAR file, of which the first bytes are enough here.
printf 'Rar!\032\007' >"$(folder_of "Di Roy_104")/A2.rar"

# Ed is right, but has not handed in the course's header.
{ echo '#include "memManager.h"'; sed 's/need > 8/need >= 8/' "$source"; } >A2/main.c
cp A2/Makefile A2/main.c "$(folder_of "Ed Fox_105")"

cd class
rm -f "$download"
zip -qr "$download" .
