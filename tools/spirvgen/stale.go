package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

const (
	outputFolder  = "spirv"
	libraryFolder = "include"
)

var (
	shaderName     = regexp.MustCompile(`^[^.].*\.(vert|frag|comp)$`)
	variantOperand = regexp.MustCompile(`^\(\s*([A-Za-z_]\w*)\s*\)$`)
)

// A target is one SPIR-V file, and what it is made from.
type target struct {
	output   string
	source   glsl.Source
	expanded string
}

// A backlog is what it takes to bring a folder up to date.
type backlog struct {
	stale   []target
	orphans []string
}

func findStale(dir string) (backlog, error) {
	targets, err := findTargets(dir)
	if err != nil {
		return backlog{}, err
	}
	var work backlog
	wanted := map[string]bool{}
	for _, t := range targets {
		wanted[t.output] = true
		if code, err := os.ReadFile(t.output); err != nil || !isStamped(code, t.expanded) {
			work.stale = append(work.stale, t)
		}
	}
	entries, err := os.ReadDir(filepath.Join(dir, outputFolder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return backlog{}, err
	}
	for _, entry := range entries {
		if path := filepath.Join(dir, outputFolder, entry.Name()); filepath.Ext(path) == ".spv" && !wanted[path] {
			work.orphans = append(work.orphans, path)
		}
	}
	return work, nil
}

func findTargets(dir string) ([]target, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var library fs.FS
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == libraryFolder }) {
		library = os.DirFS(filepath.Join(dir, libraryFolder))
	}
	var targets []target
	for _, entry := range entries {
		match := shaderName.FindStringSubmatch(entry.Name())
		if match == nil {
			continue
		}
		source := glsl.Source{Name: filepath.Join(dir, entry.Name()), Stage: match[1], Library: library}
		if source.Text, err = glsl.ReadFile(source.Name); err != nil {
			return nil, err
		}
		found, err := targetsOf(source, filepath.Join(dir, outputFolder, entry.Name()))
		if err != nil {
			return nil, err
		}
		targets = append(targets, found...)
	}
	return targets, nil
}

// targetsOf returns a shader's own target, then one for each variant.
func targetsOf(source glsl.Source, stem string) ([]target, error) {
	plain, err := glsl.Expand(source)
	if err != nil {
		return nil, err
	}
	targets := []target{{stem + ".spv", source, plain.Text()}}
	for _, line := range plain.Lines {
		pragma, operand := line.Pragma()
		if pragma != "variant" || line.File != source.Name {
			continue
		}
		match := variantOperand.FindStringSubmatch(operand)
		if match == nil {
			return nil, line.Errorf("a variant needs one macro name: write #pragma variant(WORD)")
		}
		word := match[1]
		output := stem + "." + strings.ToLower(word) + ".spv"
		if slices.ContainsFunc(targets, func(t target) bool { return t.output == output }) {
			return nil, line.Errorf("variant %s is declared twice: remove one", word)
		}
		source.Defines = []string{word}
		variant, err := glsl.Expand(source)
		if err != nil {
			return nil, err
		}
		targets = append(targets, target{output, source, variant.Text()})
	}
	return targets, nil
}
