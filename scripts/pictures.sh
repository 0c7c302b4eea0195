#!/usr/bin/env bash
# Remakes every picture in the README and docs/. Run it with make pictures.
set -euo pipefail

program=$PWD/bin/depthlookup
out=$PWD/docs/pictures
mkdir -p "$out"

render() {
	local name=$1
	shift
	"$program" render --size 800x450 "$@" -o "$out/$name.png"
}

# rest PID waits until a program has stopped drawing.
rest() {
	local before now=
	until [[ $now == "${before-none}" ]]; do
		before=$now
		sleep 1
		now=$(cut -d ' ' -f 14,15 "/proc/$1/stat")
	done
}

# screenshot NAME ACTIONS FLAG... opens the window, performs xdotool's ACTIONS in
# it, one to a line, and has the program save its own picture.
screenshot() (
	name=$1 actions=$2
	shift 2
	folder=$(mktemp -d)
	cd "$folder"
	"$program" "$@" &
	pid=$!
	trap 'kill "$pid" 2>/dev/null || true; rm -rf "$folder"' EXIT
	window=$(xdotool search --sync --onlyvisible --pid "$pid")
	xdotool windowactivate --sync "$window"
	rest "$pid"
	while read -ra words; do
		xdotool "${words[@]/WINDOW/$window}"
		rest "$pid"
	done <<<"$actions"
	xdotool key F12
	rest "$pid"
	xdotool key Escape
	wait "$pid"
	mv depthlookup-*.png "$out/$name.png"
)

screenshot window 'mousemove --window WINDOW 868 300' \
	--scene courtyard --shadows --shadow-size 4096 --ao --ao-quality ultra --msaa 4 --view depth --layout split --divider 0.66
screenshot inspect 'mousemove --window WINDOW 100 371 click 1
mousemove --window WINDOW 100 83 click 1
mousemove --window WINDOW 420 560 key p
mousemove --window WINDOW 1030 560 key p
mousemove --window WINDOW 790 380' --scene courtyard --colormap viridis --depth-format d16 --near 0.1

render zfight-d16 --scene zfight --view color --size 400x300 --depth-format d16
render zfight-d32 --scene zfight --view color --size 400x300 --depth-format d32
render zfight-reversed --scene zfight --view color --size 400x300 --depth-format d32 --reverse-z
render raw --scene courtyard --size 400x225 --mapping raw
render linear --scene courtyard --size 400x225
render precision-standard --scene courtyard --size 400x225 --view precision --range 1e-7,2e-3
render precision-reversed --scene courtyard --size 400x225 --view precision --range 1e-7,2e-3 --reverse-z

render shadows --scene courtyard --shadows --shadow-filter pcss
render normals --scene courtyard --view normals
render ao --scene courtyard --view ao --ao-quality ultra
render dof --scene courtyard --shadows --dof --focus 11
render edges --scene courtyard --view edges --invert
