package cli

import (
	"os"
	"path/filepath"
	"testing"
)

func TestDriversAreSkippedOnlyWithNoGPUAndNoChoice(t *testing.T) {
	const disable = "VK_LOADER_DRIVERS_DISABLE"
	present := t.TempDir()
	absent := filepath.Join(present, "none")
	for name, c := range map[string]struct {
		folder, chosenBy string
		skips            bool
	}{"no GPU": {absent, "", true}, "a GPU": {present, "", false}, "a choice": {absent, "VK_DRIVER_FILES", false}} {
		t.Run(name, func(t *testing.T) {
			for _, variable := range []string{disable, "VK_LOADER_DRIVERS_SELECT", "VK_DRIVER_FILES", "VK_ICD_FILENAMES"} {
				t.Setenv(variable, "mine")
				if variable != c.chosenBy {
					_ = os.Unsetenv(variable)
				}
			}
			skipIdleDrivers(c.folder)
			if (os.Getenv(disable) != "") != c.skips {
				t.Errorf("%s is %q", disable, os.Getenv(disable))
			}
		})
	}
}
