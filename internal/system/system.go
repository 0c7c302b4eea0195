// Package system holds what differs between operating systems: where Vulkan is
// installed, and what to tell a user who lacks a part of it.
package system

import (
	"os"
	"path"
	"runtime"
)

// Remedies say how to get each thing that depthlookup needs. Each one completes
// an error message, as in "no Vulkan device was found: " + Driver.
type Remedies struct {
	Loader, Driver, ValidationLayer, Compiler string
}

// Advice holds the remedies for the system that the program runs on.
var Advice = remediesFor(runtime.GOOS)

func remediesFor(goos string) Remedies {
	switch goos {
	case "windows":
		const driver = "install the current graphics driver from the maker of your GPU"
		return Remedies{
			Loader:          driver + ", which includes vulkan-1.dll",
			Driver:          driver,
			ValidationLayer: "install the Vulkan SDK",
			Compiler:        "install the Vulkan SDK, which has glslangValidator and glslc",
		}
	case "darwin":
		const sdkOrBrew = "install the Vulkan SDK, or run: brew install "
		return Remedies{
			Loader:          sdkOrBrew + "vulkan-loader molten-vk",
			Driver:          sdkOrBrew + "molten-vk",
			ValidationLayer: sdkOrBrew + "vulkan-validationlayers",
			Compiler:        sdkOrBrew + "glslang",
		}
	}
	const driver = "install your GPU's Vulkan driver, or mesa-vulkan-drivers to draw on the CPU"
	return Remedies{
		Loader:          "install libvulkan1, and " + driver,
		Driver:          driver,
		ValidationLayer: "install vulkan-validationlayers, or the Vulkan SDK",
		Compiler:        "install glslangValidator (Debian package glslang-tools) or glslc (Vulkan SDK)",
	}
}

// LoaderFolders lists where to look for the Vulkan loader, in order, if the system
// does not find it by name. Only macOS has any: its library search leaves out the
// folders that the Vulkan SDK and Homebrew install to.
func LoaderFolders() []string { return loaderFolders(runtime.GOOS, os.Getenv("VULKAN_SDK")) }

func loaderFolders(goos, sdk string) []string {
	if goos != "darwin" {
		return nil
	}
	var folders []string
	if sdk != "" {
		folders = append(folders, path.Join(sdk, "lib"))
	}
	return append(folders, "/usr/local/lib", "/opt/homebrew/lib")
}

// LoaderName returns the Vulkan loader's file name, as a run-time package installs it.
func LoaderName() string {
	switch runtime.GOOS {
	case "windows":
		return "vulkan-1.dll"
	case "darwin":
		return "libvulkan.1.dylib"
	}
	return "libvulkan.so.1"
}
