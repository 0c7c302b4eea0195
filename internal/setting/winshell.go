package setting

import (
	"regexp"
	"strings"
)

var (
	plainWindows = regexp.MustCompile(`^[\w+:,./\\=-]+$`)
	// plainStart is a drive, a server or a flag's name.
	plainStart = regexp.MustCompile(`^(?:\\*\w|--[\w-]+=)`)
	// Windows programs take backslashes literally, except before a quote.
	beforeQuote = regexp.MustCompile(`(\\*)("|$)`)
	// PowerShell reads typographic quotes as plain ones.
	singleQuote = regexp.MustCompile(`['‘’‚‛]`)
)

// quoteWindows quotes for both of Windows' shells. The command prompt knows only double
// quotes, and in those PowerShell expands $NAME. Both read C"a b"$"c" as the one word
// Ca b$c, provided that it starts outside the quotes. Where no form suits both, PowerShell wins.
func quoteWindows(arg string) string {
	start := plainStart.FindString(arg)
	switch hasDollar := strings.Contains(arg, "$"); {
	case plainWindows.MatchString(arg):
		return arg
	case strings.ContainsAny(arg, "`“”„") || hasDollar && start == "":
		return "'" + singleQuote.ReplaceAllString(arg, "$0$0") + "'"
	case !hasDollar:
		return doubleQuoted(arg)
	}
	pieces := strings.Split(arg[len(start):], "$")
	for i, piece := range pieces {
		text := strings.TrimRight(piece, `\`) // inside the quotes, only the command prompt would need these doubled
		pieces[i] = doubleQuoted(text) + piece[len(text):]
	}
	return start + strings.Join(pieces, "$")
}

func doubleQuoted(text string) string {
	return `"` + strings.ReplaceAll(beforeQuote.ReplaceAllString(text, "$1$1$2"), `"`, `\"`) + `"`
}
