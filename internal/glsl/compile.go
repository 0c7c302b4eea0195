// Package glsl compiles GLSL to SPIR-V with glslangValidator or glslc.
//
// It expands includes itself, and hands the compiler one text that names no file.
// So both compilers follow the same rules, an embedded library can be included,
// the output does not depend on where the source lies, and each message is traced
// to the line that its author wrote.
//
//	code, err := glsl.Compile(ctx, glsl.Source{Name: path, Text: text, Stage: "frag"})
//
// To act on a shader's pragmas, read them from [Expand], add the lines that they
// ask for to its result, and call [Expansion.Compile].
package glsl

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/depthlookup/depthlookup/internal/system"
)

// A Source is one shader.
//
// In its text, #include "FILE" is relative to the including file, and
// #include <FILE> reads from Library. Each file counts once. The version defaults to 450.
type Source struct {
	Name    string // as shown in messages; relative includes start from its folder
	Text    string
	Stage   string   // "vert", "frag" or "comp"
	Defines []string // NAME=VALUE, or NAME for the value 1
	Library fs.FS
	Prelude string // compiled ahead of Text, as the library file <prelude>
}

// ErrNoCompiler means that neither compiler is on the PATH.
var ErrNoCompiler = errors.New("no GLSL compiler on the PATH: " + system.Advice.Compiler)

const (
	// timeLimit is about a hundred times what a large shader takes.
	timeLimit  = 30 * time.Second
	outputName = "shader.spv"
)

// Compile compiles a shader for Vulkan 1.0, keeping its names. An error in the
// shader has a line "FILE:LINE: message" for each of the compiler's messages.
func Compile(ctx context.Context, source Source) ([]byte, error) {
	expansion, err := Expand(source)
	if err != nil {
		return nil, err
	}
	return expansion.Compile(ctx, source)
}

// Compile is the second half of the function [Compile], for a caller that edits the expansion's Input.
func (e Expansion) Compile(ctx context.Context, source Source) ([]byte, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, timeLimit, fmt.Errorf("it ran for over %v", timeLimit))
	defer cancel()
	cmd, err := compilerCommand(ctx, source.Stage)
	if err != nil {
		return nil, err
	}
	// glslangValidator can write only to a file.
	cmd.Dir, err = os.MkdirTemp("", "depthlookup-glsl-")
	if err != nil {
		return nil, fmt.Errorf("%s: no folder for the compiler's output: %w", source.Name, err)
	}
	defer func() { _ = os.RemoveAll(cmd.Dir) }() // a leftover folder is no reason to fail
	cmd.Stdin = strings.NewReader(e.Text())
	cmd.WaitDelay = time.Second // in case a wrapper script's child keeps the pipes open

	compiler := filepath.Base(cmd.Path)
	output, err := cmd.CombinedOutput()
	if ctx.Err() != nil {
		return nil, fmt.Errorf("%s: %s was stopped: %w", source.Name, compiler, context.Cause(ctx))
	}
	if err != nil {
		if messages := translate(string(output), source.Name, e.Input); messages != nil {
			return nil, messages
		}
		return nil, fmt.Errorf("%s: %s failed (%w) and printed %q", source.Name, compiler, err, bytes.TrimSpace(output))
	}
	code, err := os.ReadFile(filepath.Join(cmd.Dir, outputName))
	if err != nil {
		return nil, fmt.Errorf("%s: %s left no SPIR-V: %w", source.Name, compiler, withoutPath(err))
	}
	return code, nil
}

func compilerCommand(ctx context.Context, stage string) (*exec.Cmd, error) {
	for _, command := range [][]string{
		{"glslangValidator", "--stdin", "-S", stage, "-V", "--target-env", "vulkan1.0", "-o", outputName},
		{"glslc", "-fshader-stage=" + stage, "--target-env=vulkan1.0", "-o", outputName, "-"},
	} {
		if path := findOnPath(command[0]); path != "" {
			return exec.CommandContext(ctx, path, command[1:]...), nil
		}
	}
	return nil, ErrNoCompiler
}

// findOnPath returns the program of that name in the PATH's absolute folders, or "".
// Given a bare name, exec.LookPath gives up if the working folder has such a program:
// Windows always looks there first, and it is not safe to run what lies beside a model.
func findOnPath(name string) string {
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		if !filepath.IsAbs(folder) {
			continue
		}
		if path, err := exec.LookPath(filepath.Join(folder, name)); err == nil {
			return path
		}
	}
	return ""
}
