#!/usr/bin/env bash
# Runs a command on SwiftShader, a second Vulkan driver, under a current
# validation layer. With --layer-only the driver stays the system's.
#
#   scripts/swiftshader.sh [--layer-only] COMMAND [ARGUMENT...]
#
# Debian ships both inside chromium-common. They are unpacked into a cache
# folder, so that the system's own driver and layer stay as they are.
set -euo pipefail

cache=${XDG_CACHE_HOME:-$HOME/.cache}/depthlookup
folder=$cache/swiftshader

download() { (cd "$1" && apt-get -qq -o APT::Sandbox::User="$(id -un)" -o Acquire::Retries=3 download chromium-common); }

unpack() {
	if ! command -v apt-get >/dev/null; then
		echo "SwiftShader comes from Debian's package chromium-common, and this system has no apt-get." >&2
		exit 1
	fi
	echo "Unpacking SwiftShader and a validation layer into $folder, once." >&2
	scratch=$(mktemp -d "$cache/unpacking.XXXXXX")
	trap 'rm -rf "$scratch"' EXIT
	# Chromium is updated so often that the package lists may name a version that is gone.
	download "$scratch" || { "$(dirname "$0")/packages.sh" --update && download "$scratch"; }
	dpkg-deb --extract "$scratch"/chromium-common_*.deb "$scratch/package"
	mkdir -p "$scratch/ready/layer"
	mv "$scratch"/package/usr/lib/chromium/{libvk_swiftshader.so,vk_swiftshader_icd.json} "$scratch/ready"
	mv "$scratch"/package/usr/lib/chromium/libVkLayer_khronos_validation.so "$scratch/ready/layer"
	cat >"$scratch/ready/layer/validation.json" <<-EOF
		{
		  "file_format_version": "1.2.0",
		  "layer": {
		    "name": "VK_LAYER_KHRONOS_validation",
		    "type": "GLOBAL",
		    "library_path": "./libVkLayer_khronos_validation.so",
		    "api_version": "1.4.0",
		    "implementation_version": "1",
		    "description": "The validation layer of Debian's chromium-common",
		    "instance_extensions": [
		      {"name": "VK_EXT_debug_report", "spec_version": "9"},
		      {"name": "VK_EXT_debug_utils", "spec_version": "1"},
		      {"name": "VK_EXT_validation_features", "spec_version": "2"}
		    ]
		  }
		}
	EOF
	mv "$scratch/ready" "$folder"
}

mkdir -p "$cache"
(
	flock 9 # another run may be unpacking it now
	[[ -d $folder ]] || unpack
) 9>"$folder.lock"

export VK_LAYER_PATH=$folder/layer
if [[ ${1-} == --layer-only ]]; then
	shift
else
	export VK_DRIVER_FILES=$folder/vk_swiftshader_icd.json VK_ICD_FILENAMES=$folder/vk_swiftshader_icd.json
fi
exec "$@"
