#!/usr/bin/env bash
# Remakes every picture in the README and docs/. Run it with make pictures.
set -euo pipefail

program=$PWD/bin/depthlookup
out=$PWD/docs/pictures
mkdir -p "$out"

render() {
	local name=$1 size=(--size 800x450)
	shift
	[[ $* != *--size\ * ]] || size=()
	"$program" render "${size[@]}" "$@" -o "$out/$name.png"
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
screenshot inspect 'mousemove --window WINDOW 100 394 click 1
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
render point-light --scene courtyard --shadows --light-type point --light-position 1,3.5,1 --shadow-filter pcss --light-size 0.3

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"$program" render --scene courtyard --size 400x225 --shadows --ao -o photo.png --depth-out depth.exr
"$program" render depth.exr --fov 45 --colormap viridis -o 1.png
"$program" render depth.exr --fov 45 --view normals -o 2.png
"$program" render depth.exr --fov 45 --view color --color photo.png --eye 6,4,1 --target 0,0,-14 -o 3.png
oiiotool 1.png 2.png 3.png --mosaic 3x1 -o "$out/depth-image.png"

# rank MAP FRAMES OTHER TEMPLATE... pictures and scores the built-in map, the same with the flags
# OTHER, and each template. It prints the table that docs/techniques.md quotes.
rank() {
	local map=$1 frames=$2 other=$3 name against=(--against "$3")
	local common=(--scene courtyard --size 640x360 --view "$map" --frames "$frames")
	render "technique-$map" "${common[@]}"
	# shellcheck disable=SC2086 # the flags are several words
	render "technique-$map-other" "${common[@]}" $other
	for name in "${@:4}"; do
		"$program" new "$name" "$name.glsl" >/dev/null
		render "technique-$name" "${common[@]}" --shader "$name.glsl"
		against+=(--against "--shader $name.glsl")
	done
	"$program" compare "${common[@]}" "${against[@]}" --plot "$out/techniques-$map.png"
}

rank ao 16 "--ao-method classic" ssao-blur hbao-half temporal-ao layered-ao
rank shadow 5 "--shadow-filter hard" vsm evsm msm pcss
