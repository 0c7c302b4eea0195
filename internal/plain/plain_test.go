package plain

import "testing"

func TestText(t *testing.T) {
	for _, c := range []struct{ name, in, want string }{
		{"empty", "", ""},
		{"ordinary Unicode", "Gebäude 模型 שלום \ufffd", "Gebäude 模型 שלום \ufffd"},
		{"joined emoji", "👩\u200d🔧", "👩\u200d🔧"},
		{"Windows path", `C:\new "a".obj`, `C:\new "a".obj`},
		{"line ends", "a\r\nb\tc\u2028", `a\r\nb\tc\u2028`},
		{"terminal escapes", "\x1b[2J\x00\x7f\u009b", `\x1b[2J\x00\x7f\u009b`},
		{"bidirectional controls", "a\u202ejbo\u2066", `a\u202ejbo\u2066`},
		{"invalid UTF-8", "caf\xe9\xc3", `caf\xe9\xc3`},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := Text(c.in); got != c.want {
				t.Errorf("Text(%q) = %q, want %q", c.in, got, c.want)
			}
			if again := Text(c.want); again != c.want {
				t.Errorf("a second call turned %q into %q", c.want, again)
			}
		})
	}
}

func TestLines(t *testing.T) {
	if got, want := Lines("a\x1b\nb\r"), `a\x1b`+"\n"+`b\r`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
