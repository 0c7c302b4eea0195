#!/usr/bin/env bash
# Packs a built binary, with its manual, into a .tar.gz and a .deb. BINARY-headless
# goes into a second .tar.gz, and BINARY.exe into a .zip. Run it from the root of
# the checkout, on Debian or Ubuntu.
#
#   scripts/dist.sh BINARY VERSION FOLDER
set -euo pipefail
umask 022

binary=$1 version=$2 out=$3

if ! command -v dpkg-shlibdeps >/dev/null; then
	echo "Packing needs dpkg-dev, on Debian or Ubuntu. Elsewhere, use: go install ./cmd/depthlookup" >&2
	exit 1
fi

# Files are dated by the commit, so that packing it twice gives the same bytes.
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
export SOURCE_DATE_EPOCH

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# write FILE stores standard input, making the folders on the way.
write() { install -D -m 644 /dev/stdin "$1"; }

stage_docs() {
	scripts/notices.sh | write "$1/NOTICES"
	cp -R --parents --no-preserve=mode README.md LICENSE docs examples/shaders "$1"
}

# stage PREFIX PROGRAM lays the files out as they go under /usr or ~/.local.
stage() {
	local share=$1/share
	install -D --strip "$2" "$1/bin/depthlookup"
	"$binary" manual | gzip -9n | write "$share/man/man1/depthlookup.1.gz"
	"$binary" completion bash | write "$share/bash-completion/completions/depthlookup"
	"$binary" completion zsh | write "$share/zsh/vendor-completions/_depthlookup"
	"$binary" completion fish | write "$share/fish/vendor_completions.d/depthlookup.fish"
	stage_docs "$share/doc/depthlookup"
}

# linked_libraries names the packages of the libraries that the binary is linked to.
linked_libraries() {
	write "$scratch/debian/control" </dev/null # dpkg-shlibdeps insists on one
	(cd "$scratch" && dpkg-shlibdeps --warnings=0 -O "$1") | sed 's/^shlibs:Depends=//'
}

# pack_tarball PREFIX NAME
pack_tarball() {
	local name
	name=$2_${version}_linux_$(go env GOARCH)
	cp -R "$1" "$scratch/$name"
	tar --create --directory "$scratch" --sort=name --owner=0 --group=0 --numeric-owner --mtime="@$SOURCE_DATE_EPOCH" "$name" |
		gzip -9n >"$out/$name.tar.gz"
	echo "$out/$name.tar.gz"
}

pack_zip() {
	local name=depthlookup_${version}_windows_amd64
	install -D --strip --strip-program=x86_64-w64-mingw32-strip "$binary.exe" "$scratch/$name/depthlookup.exe"
	GOOS=windows CGO_ENABLED=1 stage_docs "$scratch/$name"
	find "$scratch/$name" -exec touch --date="@$SOURCE_DATE_EPOCH" {} +
	(cd "$scratch" && find "$name" -type f | sort | TZ=UTC zip -q -9 -X "$name.zip" -@)
	mv "$scratch/$name.zip" "$out"
	echo "$out/$name.zip"
}

pack_deb() {
	local root=$1 architecture linked
	architecture=$(dpkg --print-architecture)
	mkdir "$root/DEBIAN" # by which dpkg-shlibdeps knows the package's root
	linked=$(linked_libraries "$root/usr/bin/depthlookup")
	cat "$root"/usr/share/doc/depthlookup/{LICENSE,NOTICES} | write "$root/usr/share/doc/depthlookup/copyright"
	# Vulkan and the X11 extensions are opened at run time, where dpkg-shlibdeps cannot see them.
	write "$root/DEBIAN/control" <<-EOF
		Package: depthlookup
		Version: $version
		Architecture: $architecture
		Maintainer: The depthlookup authors
		Installed-Size: $(du --summarize --apparent-size --block-size=1K "$root/usr" | cut -f1)
		Depends: $linked, libvulkan1, mesa-vulkan-drivers | vulkan-icd, libx11-xcb1, libxcursor1, libxi6, libxinerama1, libxrandr2
		Recommends: glslang-tools | glslc
		Suggests: vulkan-validationlayers
		Section: graphics
		Priority: optional
		Description: workbench for the depth buffer
		 Shows, measures and exports the depth buffer of a 3D model, and runs effects
		 that are built on it. It draws with Vulkan, in a window or with no display.
	EOF
	dpkg-deb --root-owner-group --build "$root" "$out/depthlookup_${version}_$architecture.deb" >/dev/null
	echo "$out/depthlookup_${version}_$architecture.deb"
}

mkdir -p "$out"
stage "$scratch/root/usr" "$binary"
pack_tarball "$scratch/root/usr" depthlookup
pack_deb "$scratch/root"
stage "$scratch/headless" "$binary-headless"
pack_tarball "$scratch/headless" depthlookup-headless
pack_zip
