#!/usr/bin/env bash
# Opens the window or, with no display, renders a picture and says where it is.
#
#   scripts/run.sh BINARY [ARGUMENT...]
set -euo pipefail

binary=$1
shift

has_display() { [[ $OSTYPE == darwin* || $OSTYPE == msys* || $OSTYPE == cygwin* || -n ${DISPLAY-}${WAYLAND_DISPLAY-} ]]; }

opens_window() {
	case ${1-} in
	render | graph | compare | bench | check | info | new | completion | help | -h | --help | --version) return 1 ;;
	esac
}

if has_display || ! opens_window "$@"; then
	exec "$binary" "$@"
fi

"$binary" render "$@"
result=$PWD/depthlookup.png
for argument; do
	case $argument in
	-o* | --out* | --*-out | --*-out=* | --probe*) result="the output that the arguments name" ;;
	esac
done
echo "There is no display, so no window was opened. See $result" >&2
