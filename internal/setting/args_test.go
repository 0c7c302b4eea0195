package setting

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestArgsListsOnlyChanges(t *testing.T) {
	current, defaults := newSample(), newSample()
	current.On, current.Up[0] = true, -0.5
	defaults.Far = optional[float64]{10, true}
	want := []string{"--on=true", "--far=auto", "--up=-0.5,1,0"}
	if got := Args(declared(current), declared(defaults)); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestQuoteSurvivesAShell(t *testing.T) {
	args := []string{
		"", "two words", "it's", `"double"`, `back\slash\`, "$HOME", "`echo x`", "$(echo x)", "*", "?", "[a]", "~", "#", "{a,b}",
		"a;b", "a&b", "a|b", "!", "line\nbreak\n", "tab\t", "café 模型.glb", "\xff", "A=b", "--title=a b",
	}
	line := Quote(append([]string{"printf", `%s\0`}, args...))
	output, err := exec.Command("sh", "-c", line).Output()
	if got := strings.Split(strings.TrimSuffix(string(output), "\x00"), "\x00"); err != nil || !slices.Equal(got, args) {
		t.Errorf("%s gave %q, %v", line, got, err)
	}
	const plain = "depthlookup --eye=-9,2,0.5 models/a_b.glb"
	if got := Quote(strings.Fields(plain)); got != plain {
		t.Errorf("got %s, want it unquoted", got)
	}
}

func TestQuoteWindows(t *testing.T) {
	for arg, want := range map[string]string{
		`C:\a\b.glb`: `C:\a\b.glb`, ``: `""`, `a&b`: `"a&b"`, `C:\my models\`: `"C:\my models\\"`, `a"b`: `"a\"b"`, `a\"`: `"a\\\""`,
		// PowerShell would expand these between double quotes.
		`C:\my $HOME\a.glb`:        `C":\my "$"HOME\a.glb"`,
		`--shader=C:\$(a)$$\`:      `--shader="C:"\$"(a)"$""$""\`,
		`\\server\c$\a.glb`:        `\\s"erver\c"$"\a.glb"`,
		`$it's`:                    `'$it''s'`,
		"C:\\a`n ’ “quoted” $.glb": "'C:\\a`n ’’ “quoted” $.glb'",
	} {
		if got := quoteWindows(arg); got != want {
			t.Errorf("%s: got %s, want %s", arg, got, want)
		}
	}
}
