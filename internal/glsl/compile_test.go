package glsl

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// forEachCompiler runs a test with only one compiler on the PATH at a time.
func forEachCompiler(t *testing.T, test func(*testing.T)) {
	for _, compiler := range []string{"glslangValidator", "glslc"} {
		t.Run(compiler, func(t *testing.T) {
			path, err := exec.LookPath(compiler)
			if err != nil && compiler == "glslc" {
				t.Skip("glslc is not installed, and Ubuntu 22.04 does not package it")
			}
			if err != nil {
				t.Fatalf("%v; make test installs it", err)
			}
			dir := t.TempDir()
			if err := os.Symlink(path, filepath.Join(dir, compiler)); err != nil {
				t.Fatal(err)
			}
			t.Setenv("PATH", dir)
			test(t)
		})
	}
}

func TestOutputKeepsNamesAndIgnoresPaths(t *testing.T) {
	forEachCompiler(t, func(t *testing.T) {
		var outputs [][]byte
		for _, name := range []string{"first.frag", "-elsewhere/second.frag"} {
			code, err := Compile(t.Context(), Source{Name: name, Stage: "frag", Library: library, Text: `
				#pragma slider(density, 0.1, -1.0, 1.0)
				#ifdef NEVER
				#include <depth.glsl>
				#else
				#include <depth.glsl>
				#endif
				#include <one.glsl>
				layout(location = 0) out float brightness;
				void main() { brightness = depth + one; }`})
			if err != nil {
				t.Fatal(err)
			}
			outputs = append(outputs, code)
		}
		if !bytes.HasPrefix(outputs[0], []byte{3, 2, 0x23, 7, 0, 0, 1, 0}) || !bytes.Contains(outputs[0], []byte("brightness")) {
			t.Errorf("not SPIR-V 1.0 with names: %q", outputs[0])
		}
		if !bytes.Equal(outputs[0], outputs[1]) {
			t.Error("the output depends on the file's name")
		}
	})
}

func TestMessagesNameTheAuthorsLine(t *testing.T) {
	const folder = `-é "q" 100%s:7: $x\`
	const main, include = folder + "/main.frag", folder + "/bad.glsl"
	forEachCompiler(t, func(t *testing.T) {
		inFolder(t, map[string]string{include: "/*\n*/\r\nfloat f() { return nothing; }"})
		for text, want := range map[string]string{
			"#include <depth.glsl>\n#line 90\n\nvoid main() { nothing; }": main + ":4: 'nothing' : undeclared identifier",
			"#if 1\n#include \"bad.glsl\"\n#endif":                        include + ":3: 'nothing' : undeclared identifier",
			"#include <undefined.glsl>":                                   "<undefined.glsl>:2: 'nothing' : undeclared identifier",
			"\nvoid main() {\n\n":                                         main + ":2: syntax error, unexpected end of file",
			"float\u00a0x =\u200b 1.0;\nfloat y = 2.0 − x; // é":          main + ":2: U+2212 '−' cannot stand outside a comment",
			"void effect(); void main() { effect(); }":                    main + ": Linking fragment stage: No function definition (body) found: effect(",
		} {
			_, err := Compile(t.Context(), Source{Name: main, Stage: "frag", Text: text, Library: library, Prelude: "float a;\nfloat b;"})
			if err == nil || !strings.HasPrefix(err.Error(), want) || strings.Contains(err.Error(), "terminated") {
				t.Errorf("%q: got\n%v\nwant\n%s", text, err, want)
			}
		}
	})
}

func TestCompilerTrouble(t *testing.T) {
	for _, test := range []struct {
		name, script, want string
		limit              time.Duration
	}{
		{"missing", "", "glslang-tools", time.Minute},
		{"crashing", "echo out of memory; exit 3", `a.frag: glslc failed (exit status 3) and printed "out of memory"`, time.Minute},
		{"silent", "exit 0", "a.frag: glslc left no SPIR-V", time.Minute},
		{"endless", "while :; do :; done", "a.frag: glslc was stopped", 50 * time.Millisecond},
	} {
		t.Run(test.name, func(t *testing.T) {
			files := map[string]string{}
			if test.script != "" {
				files["glslc"] = "#!/bin/sh\n" + test.script
			}
			inFolder(t, files)
			t.Setenv("PATH", os.Getenv("PWD"))
			ctx, cancel := context.WithTimeout(t.Context(), test.limit)
			defer cancel()
			_, err := Compile(ctx, Source{Name: "a.frag", Stage: "frag"})
			if err == nil || !strings.Contains(err.Error(), test.want) || errors.Is(err, ErrNoCompiler) != (test.script == "") {
				t.Errorf("got %v, want %q", err, test.want)
			}
		})
	}
}

func FuzzTranslate(f *testing.F) {
	f.Add("stdin\nERROR: stdin:9: '' :  syntax error\nERROR: 1 compilation errors.")
	f.Add("<stdin>: error: Linking: no body:\n<stdin>:     f(\n")
	f.Fuzz(func(t *testing.T, output string) {
		if err := translate(output, "file", []Line{{File: "file", Number: 1}}); err != nil {
			for line := range strings.Lines(err.Error()) {
				if !strings.HasPrefix(line, "file:") {
					t.Errorf("%q does not name the file", line)
				}
			}
		}
	})
}
