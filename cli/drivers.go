package cli

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"
)

// skipIdleDrivers keeps the Vulkan loader from loading Mesa's hardware drivers on a
// machine with no GPU, such as a server, where they cost time and memory only to find
// nothing. They all need a node in /dev/dri. Call it before any other thread runs C,
// since changing the environment is not safe beside reading it.
func skipIdleDrivers(gpuFolder string) {
	userChose := slices.ContainsFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "VK_LOADER_DRIVERS_") || strings.HasPrefix(entry, "VK_DRIVER_FILES=") || strings.HasPrefix(entry, "VK_ICD_FILENAMES=")
	})
	if _, err := os.Stat(gpuFolder); runtime.GOOS == "linux" && errors.Is(err, fs.ErrNotExist) && !userChose {
		_ = os.Setenv("VK_LOADER_DRIVERS_DISABLE", "intel_*,radeon_*,nouveau_*") // without it they merely load
	}
}
