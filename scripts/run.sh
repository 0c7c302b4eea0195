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
	render | graph | compare | bench | info | new | completion | help | -h | --help | --version) return 1 ;;
	esac
}

if has_display || ! opens_window "$@"; then
	exec "$binary" "$@"
fi

"$binary" render "$@"
picture=$PWD/depthlookup.png
for argument; do
	case $argument in
	-o* | --out* | --*-out | --*-out=* | --probe*) picture="where the arguments asked" ;;
	esac
done
echo "There is no display, so the result is in a file: $picture" >&2
