#!/usr/bin/env bash
# Prints the licences of everything that is linked into the program.
set -euo pipefail

print_notice() {
	printf '\n======== %s ========\n\n' "$1"
	cat "$2"
}

echo "depthlookup contains the following work by others."
print_notice "Go $(go env GOVERSION)" "$(go env GOROOT)/LICENSE"

go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/depthlookup |
	sort -u | while read -r module dir; do
	# Bundled C libraries and the Go fonts keep their licences in folders below the module's own.
	files=$(cd "$dir" && find . -type f -not -name '*.go' -not -path '*/testdata/*' \
		\( -ipath '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -path '*/gofont/ttfs/README' \) | sort)
	if [[ -z $files ]]; then
		echo "$module has no licence file: find its terms before shipping it" >&2
		exit 1
	fi
	while read -r file; do
		print_notice "$module${file#.}" "$dir/$file"
	done <<<"$files"
	if [[ $module == github.com/qmuntal/draco-go@* ]]; then
		print_notice "Draco, by the Draco Authors, in $module" /usr/share/common-licenses/Apache-2.0
	fi
done
