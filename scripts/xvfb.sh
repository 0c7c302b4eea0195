#!/usr/bin/env bash
# Runs a command on an X display of its own, under a window manager, and exits
# with its status.
#
#   scripts/xvfb.sh COMMAND [ARGUMENT...]
set -euo pipefail

scratch=$(mktemp -d)
started=() # newest first

clean_up() {
	for pid in "${started[@]}"; do
		kill "$pid" 2>/dev/null || true
		wait "$pid" 2>/dev/null || true
	done
	rm -rf "$scratch"
}
trap clean_up EXIT
trap 'exit 130' INT
trap 'exit 143' TERM HUP

# start_until FILE COMMAND... starts a server, with FILE open as descriptor 3,
# and waits until something is written to that file.
start_until() {
	local file=$1 tries
	shift
	"$@" >"$scratch/log" 2>&1 3>"$file" &
	started=("$!" "${started[@]}")
	for ((tries = 0; tries < 1200; tries++)); do
		[[ -s $file ]] && return
		kill -0 "${started[0]}" 2>/dev/null || break
		sleep 0.05
	done
	echo "$1 did not start:" >&2
	cat "$scratch/log" >&2
	exit 1
}

# Xvfb picks a free display number, and writes it once it accepts clients.
start_until "$scratch/display" Xvfb -displayfd 3 -screen 0 1920x1200x24 -nolisten tcp -noreset
DISPLAY=:$(<"$scratch/display")
export DISPLAY
unset WAYLAND_DISPLAY

# Minimising and focus need a window manager. It gets a configuration folder of
# its own, so that the user's key bindings and theme play no part.
XDG_CONFIG_HOME=$scratch XDG_CACHE_HOME=$scratch start_until "$scratch/managed" \
	openbox --sm-disable --startup "sh -c 'echo >\"\$XDG_CONFIG_HOME/managed\"'"

"$@"
