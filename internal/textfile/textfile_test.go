package textfile

import "testing"

func TestDecode(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8":              "//é\nx\n",
		"UTF-8 with a mark":  "\uFEFF//é\nx\n",
		"CR LF":              "//é\r\nx\r\n",
		"CR":                 "//é\rx\r",
		"Latin-1":            "//\xe9\nx\n",
		"UTF-16LE":           "\xff\xfe/\x00/\x00\xe9\x00\r\x00\n\x00x\x00\n\x00",
		"UTF-16BE":           "\xfe\xff\x00/\x00/\x00\xe9\x00\n\x00x\x00\n",
		"UTF-32LE":           "\xff\xfe\x00\x00/\x00\x00\x00/\x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00x\x00\x00\x00\n\x00\x00\x00",
		"UTF-16LE, unmarked": "/\x00/\x00\xe9\x00\n\x00x\x00\n\x00",
		"UTF-16BE, unmarked": "\x00/\x00/\x00\xe9\x00\n\x00x\x00\n",
	} {
		if got, isText := Decode([]byte(data)); !isText || got != "//é\nx\n" {
			t.Errorf("%s: got %q, %v", name, got, isText)
		}
	}
	if _, isText := Decode([]byte("glTF\x02\x00\x00\x00")); isText {
		t.Error("a binary file was taken for text")
	}
}
