//go:build unix

package words

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
	"github.com/depthlookup/depthlookup/internal/setting"
)

func TestSplit(t *testing.T) {
	for line, want := range map[string][]string{
		" ":                             nil,
		"--ao\t--size  4x3\r\n":         {"--ao", "--size", "4x3"},
		`--shader "my file.glsl"`:       {"--shader", "my file.glsl"},
		`--shader='a "b".glsl' ''`:      {`--shader=a "b".glsl`, ""},
		`my\ file it\'s "say \"a\""`:    {"my file", "it's", `say "a"`},
		`C:\new\a.glsl \\host\b 'C:\'`:  {`C:\new\a.glsl`, `\\host\b`, `C:\`},
		"$HOME ~ * a;b `c` $(d) #e >f":  {"$HOME", "~", "*", "a;b", "`c`", "$(d)", "#e", ">f"},
		"caf\xe9.glsl 影.glsl\u00a0--ao": {"caf\xe9.glsl", "影.glsl", "--ao"},
	} {
		if got, err := Split(line); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gives %q, %v; want %q", line, got, err, want)
		}
	}
}

func TestAnOpenQuoteIsAnError(t *testing.T) {
	for _, line := range []string{`"a`, `it's`, `"a\"`} {
		if _, err := Split(line); err == nil || !strings.Contains(err.Error(), "never closed") {
			t.Errorf("%q gives %v", line, err)
		}
	}
}

func TestSplitUndoesQuote(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		want := rapid.SliceOf(rapid.StringOf(rapid.RuneFrom([]rune("a-= \t'\"\\$é")))).Draw(t, "words")
		if got, err := Split(setting.Quote(want)); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%q comes back as %q, %v", want, got, err)
		}
	})
}
