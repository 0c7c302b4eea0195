package glsl

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var library = fstest.MapFS{
	"depth.glsl":     {Data: []byte("#include \"math/pi.glsl\"\r\nfloat depth;")},
	"math/pi.glsl":   {Data: []byte("#include \"../one.glsl\"\nfloat pi;")},
	"one.glsl":       {Data: []byte("float one;")},
	"undefined.glsl": {Data: []byte("\nfloat f() { return nothing; }")},
}

func TestExpand(t *testing.T) {
	inFolder(t, map[string]string{
		"fx/lib/a.glsl": "#include \"b.glsl\"\n#pragma slider(a, 1) // in an include",
		"fx/lib/b.glsl": "#include <depth.glsl>\nfloat b;",
	})
	if err := os.Symlink("lib/b.glsl", "fx/link.glsl"); err != nil {
		t.Fatal(err)
	}
	got, err := Expand(Source{
		Name: "fx/main.frag", Library: library, Defines: []string{"FAST", "TAPS=4"}, Prelude: "#include <one.glsl>",
		Text: `#version 460
			# include "lib//a.glsl" // a comment
			#include "link.glsl"
			// #include "commented.glsl" \
			#include "continued-comment.glsl"
			float x; /*
			#include "block.glsl"
			*/ float/**/y;
			#define SUM 1 /*
			*/+\
 2`,
	})
	if err != nil {
		t.Fatal(err)
	}
	const want = `#version 460
#define FAST 1
#define TAPS 4
float one;
float pi;
float depth;
float b;
#pragma slider(a, 1)
float x;
float y;
#define SUM 1  + 2
`
	if got.Text() != want {
		t.Errorf("got\n%s\nwant\n%s", got.Text(), want)
	}
	if want := []string{"fx/lib/a.glsl", "fx/lib/b.glsl"}; !slices.Equal(got.Files, want) {
		t.Errorf("got files %q, want %q", got.Files, want)
	}
	for _, want := range []Line{{"<math/pi.glsl>", 2, "float pi;", ""}, {"fx/lib/a.glsl", 2, "#pragma slider(a, 1)", ""}, {"fx/main.frag", 8, "float y;", ""}} {
		if !slices.Contains(got.Lines, want) {
			t.Errorf("%v is not among %v", want, got.Lines)
		}
	}
}

func TestPragma(t *testing.T) {
	for text, want := range map[string][2]string{
		"# pragma  slider (a, 1)": {"slider", "(a, 1)"}, "#pragma once": {"once", ""}, "#pragmatic x": {}, "pragma x": {},
	} {
		if name, rest := (Line{Text: text}).Pragma(); [2]string{name, rest} != want {
			t.Errorf("%q: got %q and %q, want %q", text, name, rest, want)
		}
	}
}

func TestExpandErrors(t *testing.T) {
	inFolder(t, map[string]string{"a": `#include "b"`, "b": "\n#include \"a\"", "main": ""})
	for _, test := range []struct {
		text, want string
		files      []string
	}{
		{`#include "a"`, "b:2: include cycle: a → b → a", []string{"a", "b"}},
		{`#include "./main"`, "main:1: include cycle: main → main", nil},
		{"\n#include \"gone\"", "main:2: cannot include gone: no such file", []string{"gone"}},
		{`#include <a>`, "main:1: cannot include <a>: the library has only depth.glsl", nil},
		{`#include a`, "main:1: #include needs one file name", nil},
		{`#include "a" "b"`, "main:1: #include needs one file name", nil},
		{"\n\n/*/", "main:3: this comment is never closed", nil},
	} {
		got, err := Expand(Source{Name: "main", Text: test.text, Library: library})
		if err == nil || !strings.HasPrefix(err.Error(), test.want) || !slices.Equal(got.Files, test.files) {
			t.Errorf("%q: got %v and files %q, want %q and %q", test.text, err, got.Files, test.want, test.files)
		}
	}
}

func TestIncludesThatMultiplyAreStopped(t *testing.T) {
	doubling := fstest.MapFS{"40": {}}
	for i := range 40 {
		text := fmt.Sprintf("#if A\n#include <%d>\n#else\n#include <%[1]d>\n#endif\n%s", i+1, strings.Repeat(";\n", 100))
		doubling[fmt.Sprint(i)] = &fstest.MapFile{Data: []byte(text)}
	}
	if _, err := Expand(Source{Text: "#include <0>", Library: doubling}); err == nil || !strings.Contains(err.Error(), "add up to") {
		t.Errorf("got %v", err)
	}
}

func FuzzScan(f *testing.F) {
	f.Add([]byte("#include \"a//b\" // c \\\nd\n#define e /*\n*/ f\\\ng"))
	f.Add([]byte("\xff\xfe#\x00i\x00f\x00\r\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := decode(data)
		if err != nil {
			return
		}
		lines, _ := scan("file", text)
		previous, last := 0, strings.Count(text, "\n")+1
		for _, line := range lines {
			if line.Number <= previous || line.Number > last || line.Text == "" || strings.ContainsAny(line.Text, "\r\n") {
				t.Fatalf("line %+v follows line %d of %d", line, previous, last)
			}
			previous = line.Number
			if _, operand := line.Directive(); operand != "" {
				if file, err := (location{path: "file"}).resolve(operand); err == nil && file.path == "" {
					t.Fatalf("%q resolves to no path", operand)
				}
			}
		}
	})
}
