package system

import (
	"regexp"
	"slices"
	"testing"
)

func TestAdviceNamesOnlyWhatThatSystemHas(t *testing.T) {
	for goos, foreign := range map[string]string{
		"windows": `Debian|brew|mesa-|libvulkan1|vulkan-validationlayers|glslang-tools`,
		"darwin":  `Debian|\.dll|mesa-|libvulkan1|glslang-tools`,
		"linux":   `brew|\.dll`,
	} {
		r := remediesFor(goos)
		for _, advice := range []string{r.Loader, r.Driver, r.ValidationLayer, r.Compiler} {
			if advice == "" || regexp.MustCompile(foreign).MatchString(advice) {
				t.Errorf("on %s the advice is %q", goos, advice)
			}
		}
	}
}

func TestOnlyMacOSSearchesFurtherForTheLoader(t *testing.T) {
	for _, c := range []struct {
		goos, sdk string
		want      []string
	}{
		{"darwin", "/sdk/macOS", []string{"/sdk/macOS/lib", "/usr/local/lib", "/opt/homebrew/lib"}},
		{"darwin", "", []string{"/usr/local/lib", "/opt/homebrew/lib"}},
		{"linux", "/sdk", nil},
	} {
		if got := loaderFolders(c.goos, c.sdk); !slices.Equal(got, c.want) {
			t.Errorf("%s with the SDK at %q searches %v", c.goos, c.sdk, got)
		}
	}
}
