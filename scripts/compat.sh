#!/usr/bin/env bash
# Checks that all that worked at each released commit works with today's tree.
# `make compat` runs it, under a display of its own.
#
#   scripts/compat.sh PROGRAM [CHECK...]
#
# PROGRAM is today's build. With no CHECK, all of them run.
# shellcheck disable=SC2317 # the checks are called by name
set -euo pipefail
shopt -s inherit_errexit

# Add a commit here when it is released.
releases=(
	b46e642c2ca7e9b5cf46f937cab54109ccd673f6
	9b2edc082fbab62d7b6d0249449fcd318f3112ec
)
checks=(api examples shaders flags json_keys cameras)

module=github.com/depthlookup/depthlookup
apidiff_version=v0.0.0-20261121134650-e1094eeca1b5
# Outside the checkout, so that a fresh clone need not build these again.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/depthlookup
apidiff=$cache/apidiff-$apidiff_version/apidiff

today=$(realpath "${1:?give the program to check}")
(($# == 1)) || checks=("${@:2}")
cd "$(dirname "$0")/.."
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
	echo "$*" >&2
	exit 1
}

# build_release COMMIT FOLDER leaves the commit's source, program and API in FOLDER.
build_release() {
	local commit=$1 folder=$2
	[[ ! -e $folder/complete ]] || return 0
	echo "Building the release ${commit:0:7}, once."
	# A shallow clone lacks it.
	git cat-file -e "$commit" 2>/dev/null || git fetch --quiet --depth 1 origin "$commit" ||
		fail "This clone lacks the released commit $commit: run git fetch --unshallow."
	rm -rf "$folder"
	mkdir -p "$folder/source"
	git archive "$commit" | tar -x -C "$folder/source"
	go build -C "$folder/source" -trimpath -buildvcs=false -o "$folder/depthlookup" ./cmd/depthlookup
	(cd "$folder/source" && GOFLAGS=-trimpath "$apidiff" -m -w "$folder/api" "$module" 2>&1 | sed '/^Ignoring internal package/d')
	touch "$folder/complete"
}

# Each check runs in an empty folder. $release is the folder that build_release
# made, and $released is the program in it.

check_api() {
	local changes
	changes=$(cd "$checkout" && GOFLAGS=-trimpath "$apidiff" -m -incompatible "$release/api" "$module")
	[[ -z $changes ]] || fail "The Go API has changed:"$'\n'"$changes"
}

# The examples are built as a user would build them: in a module of their own, which
# can reach only what is exported. Their tests are left out, as they use internal packages.
check_examples() {
	local example name
	cp -R "$release/source/examples/." .
	find . -name '*_test.go' -delete
	sed "s|^module .*|module example.com/released|" "$checkout/go.mod" >go.mod
	cp "$checkout/go.sum" .
	go mod edit -require "$module@v0.0.0" -replace "$module=$checkout"
	go build -trimpath -buildvcs=false -o programs/ ./...
	for example in programs/*; do
		name=$(basename "$example")
		if grep -rqE "\"$module/(viewer|cli)\"" "$name"; then
			run_window "$example" || fail "The example $name does not run."
		else
			"$example" "$model" || fail "The example $name does not run."
		fi
	done
}

# run_window PROGRAM waits for the program's window, lets it draw, and presses Esc.
run_window() {
	timeout 120 "$1" &
	local pid=$!
	while kill -0 "$pid" 2>/dev/null; do
		sleep 2
		xdotool search --onlyvisible --name depthlookup windowactivate --sync key Escape 2>/dev/null || true
	done
	wait "$pid"
}

check_shaders() {
	local kind shader role
	cp "$release"/source/examples/shaders/*.glsl .
	find "$release/source" -path '*/templates/*.glsl' -printf '%f\n' | while read -r kind; do
		"$released" new "${kind%.glsl}" "new-$kind"
	done
	for shader in *.glsl; do
		# A file's opening comment shows how to run it.
		role=$(sed -n '/--shader-as/{s/.*--shader-as \([a-z]*\).*/\1/p;q}' "$shader")
		local run=(render --scene courtyard --size 160x90 --shader "$shader" --shader-as "${role:-picture}")
		"$released" "${run[@]}" -o released.png
		"$today" "${run[@]}" -o today.png || fail "The shader $shader does not run."
		oiiotool released.png today.png --fail 0.05 --failpercent 2 --warn 1 --diff || fail "The shader $shader draws another picture."
	done
}

# require_all NOUN LIST_FUNCTION fails if the function lists anything for the released program that it does not for today's.
require_all() {
	"$2" "$released" | sort -u >released.txt
	"$2" "$today" | sort -u >today.txt
	[[ -s released.txt ]] || fail "No $1 were found in the release."
	local missing
	missing=$(comm -23 released.txt today.txt)
	[[ -z $missing ]] || fail "These $1 are gone:"$'\n'"$missing"
}

# list_flags PROGRAM prints a line for each command, for each of its flags, and for each choice of a flag.
list_flags() {
	local command
	for command in '' $("$1" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
		echo "depthlookup $command"
		"$1" ${command:+"$command"} --help | awk -v command="depthlookup $command" '/^  -/ {
			for (i = 1; $i ~ /^-/; i++) { flag = $i; sub(/,$/, "", flag); print command, flag }
			if ($i ~ /^[a-z0-9-]+(\|[a-z0-9-]+)+$/) for (n = split($i, choices, "|"); n; n--) print command, flag, choices[n]
		}'
	done
}

check_flags() { require_all 'commands, flags or choices' list_flags; }

# keys_of NAME prints the path and the type of each value in the JSON on its input.
keys_of() {
	jq -r --arg name "$1" 'paths as $p | "\($name): \($p | map(strings) | join(".")) (\(getpath($p) | type))"'
}

# list_json_keys PROGRAM runs each command that prints or writes JSON.
list_json_keys() {
	local small=(--scene courtyard --size 32x18)
	"$1" info --json | keys_of info
	"$1" info --json "$model" | keys_of 'info MODEL'
	"$1" info --json --scene courtyard | keys_of 'info --scene'
	"$1" bench --json "${small[@]}" --frames 2 | keys_of bench
	"$1" compare --json "${small[@]}" --view ao --rays 4 | keys_of compare
	"$1" compare --json "${small[@]}" --view ao --rays 4 --sweep ao-thickness=0.5:1:2 | keys_of 'compare --sweep'
	"$1" render "${small[@]}" --probe 16,12 -o picture.png --camera-out camera.json | keys_of 'render --probe'
	keys_of 'render --camera-out' <camera.json
}

check_json_keys() { require_all 'JSON keys' list_json_keys; }

check_cameras() {
	local camera flags
	local draw=(render --scene courtyard --reverse-z --depth-format d32)
	for camera in '--fov 45' '--eye 6,5,9 --target 0,1,0 --up 0.2,1,0 --lens-shift 0.1,-0.05 --pixel-aspect 1.2' '--eye 20,15,20 --ortho 18'; do
		read -ra flags <<<"$camera"
		"$released" "${draw[@]}" --size 160x90 "${flags[@]}" --camera-out camera.json
		"$released" "${draw[@]}" --cameras camera.json --depth-out released.exr
		"$today" "${draw[@]}" --cameras camera.json --depth-out today.exr
		oiiotool released.exr today.exr --fail 1e-4 --warn 1 --diff || fail "The camera file for $camera gives another depth."
	done
}

model=$scratch/square.obj
printf 'v -3 -4 0\nv 3 -4 0\nv 3 4 0\nv -3 4 0\nf 1 2 3 4\n' >"$model"
[[ -x $apidiff ]] || GOBIN=$(dirname "$apidiff") go install "golang.org/x/exp/cmd/apidiff@$apidiff_version"

status=0
for commit in "${releases[@]}"; do
	# The form in which apidiff saves an API depends on Go's version.
	release=$cache/release-$commit-$(go env GOVERSION)
	released=$release/depthlookup
	build_release "$commit" "$release"
	for check in "${checks[@]}"; do
		folder=$(mktemp -d -p "$scratch")
		# A subshell that is the condition of an if would ignore set -e.
		(cd "$folder" && "check_$check") >"$scratch/log" 2>&1 &
		if wait $!; then
			echo "ok    ${commit:0:7} $check"
		else
			echo "FAIL  ${commit:0:7} $check"
			sed '/^Ignoring internal package/d; s/^/      /' "$scratch/log"
			status=1
		fi
	done
done
exit $status
