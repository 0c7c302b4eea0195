package setting

import (
	"regexp"
	"runtime"
	"strings"
)

// Args returns "--name=value" for each of current that differs from the setting
// of that name in defaults, or that has none.
func Args(current, defaults []*Setting) []string {
	usual := make(map[string]string, len(defaults))
	for _, s := range defaults {
		usual[s.Name] = s.String()
	}
	var args []string
	for _, s := range current {
		if text, known := usual[s.Name]; !known || text != s.String() {
			args = append(args, "--"+s.Name+"="+s.String())
		}
	}
	return args
}

// Quote joins arguments into a command line for a POSIX shell or, on Windows,
// for PowerShell and the command prompt. That prompt offers no way to stop %NAME% from expanding.
func Quote(args []string) string {
	quote := quotePOSIX
	if runtime.GOOS == "windows" {
		quote = quoteWindows
	}
	quoted := make([]string, len(args))
	for i, arg := range args {
		quoted[i] = quote(arg)
	}
	return strings.Join(quoted, " ")
}

// An = is plain only in a flag: a shell may take NAME=x for an assignment.
var plainPOSIX = regexp.MustCompile(`^(?:[\w@+:,./-]+|-[\w@+:,./=-]+)$`)

func quotePOSIX(arg string) string {
	if plainPOSIX.MatchString(arg) {
		return arg
	}
	return "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
}
