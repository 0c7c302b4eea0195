#!/usr/bin/env bash
# Runs a command with a new, empty Windows for `wine` to use, and removes it
# afterwards. It needs an X display.
#
#   scripts/xvfb.sh scripts/wine.sh wine bin/depthlookup.exe render
set -euo pipefail

scratch=$(mktemp -d)
export WINEPREFIX=$scratch/prefix
export WINEDEBUG=${WINEDEBUG:--all}
# Wine would otherwise offer to download .NET and a browser, and add to the user's menus.
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
export LC_ALL=C.UTF-8 # the encoding of file names

clean_up() {
	wineserver --kill || true # only the programs of this prefix
	wineserver --wait || true
	rm -rf "$scratch"
}
trap clean_up EXIT
trap 'exit 130' INT
trap 'exit 143' TERM HUP

# A server that stays spares each program the wait for Windows to start.
mkdir "$WINEPREFIX"
wineserver --persistent
wine wineboot --init >"$scratch/log" 2>&1 || {
	cat "$scratch/log" >&2
	exit 1
}

# Go takes its random numbers from ProcessPrng, which Wine 8 lacks.
library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
[[ -e $library ]] || x86_64-w64-mingw32-gcc-posix -shared -o "$library" -x c - -ladvapi32 <<-'EOF'
	#include <windows.h>
	#include <ntsecapi.h>
	__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *data, SIZE_T size) { return RtlGenRandom(data, size); }
EOF

"$@"
