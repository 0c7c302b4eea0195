#!/usr/bin/env bash
# Installs the Debian or Ubuntu packages that are missing. On other systems it
# says what to install, and lets the caller carry on.
#
#   scripts/packages.sh GROUP|PACKAGE...
#   scripts/packages.sh --update          only refreshes the package lists
set -euo pipefail

packages_in() {
	case $1 in
	build) echo build-essential xorg-dev libgl1-mesa-dev ;;
	headless) echo build-essential ;;
	wayland) echo build-essential libwayland-dev libxkbcommon-dev libgl1-mesa-dev ;;
	run) echo libvulkan1 mesa-vulkan-drivers glslang-tools ;;
	shaders) echo glslang-tools ;;
	display) echo xvfb xauth openbox xdotool x11-apps x11-utils ;;
	test) echo "$(packages_in display)" xclip vulkan-validationlayers glslc spirv-tools python3-numpy openimageio-tools colmap ;;
	lint) echo shellcheck ;;
	compat) echo git jq openimageio-tools ;;
	bench) echo vulkan-tools assimp-utils time libvulkan-dev openimageio-tools libembree-dev git ;;
	windows) echo g++-mingw-w64-x86-64-posix ;;
	platforms) echo weston wine wine64 ;;
	dist) echo zip ;;
	*) echo "$1" ;;
	esac
}

say() { echo "$*" >&2; }

is_installed() { [[ $(dpkg-query --show --showformat '${db:Status-Status} ' "$1" 2>/dev/null) =~ (^| )installed ]]; }

is_available() { [[ -n $(apt-cache madison "$1") ]]; }

apt_get() {
	local as_root=()
	((EUID == 0)) || as_root=(sudo)
	"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 "$@" >&2
}

# One unreachable source fails the update, though the rest may be all that is needed.
update_lists() { apt_get update || say "The package lists could not all be updated; trying with those at hand."; }

if [[ ${1-} == --update ]]; then
	update_lists
	exit
fi

wanted=()
for name; do
	read -ra group <<<"$(packages_in "$name")"
	wanted+=("${group[@]}")
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
	say "This is not Debian or Ubuntu. If the next step fails, install your system's equivalents of: ${wanted[*]}"
	exit 0
fi

missing=()
for package in "${wanted[@]}"; do
	is_installed "$package" || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

if ((EUID != 0)) && ! command -v sudo >/dev/null; then
	say "Packages are missing, and there is no sudo. As root, run: apt-get update && apt-get install ${missing[*]}"
	exit 1
fi

say "Installing: ${missing[*]}"
update_lists

available=()
for package in "${missing[@]}"; do
	if is_available "$package"; then
		available+=("$package")
	else
		say "The package lists have no $package; carrying on without it."
	fi
done
((${#available[@]} == 0)) || apt_get install --yes --no-install-recommends "${available[@]}"
