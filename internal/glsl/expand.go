package glsl

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
)

const (
	defaultVersion = "#version 450"
	// mostLines stops conditional includes that multiply each other from filling memory.
	mostLines = 500_000
)

// An Expansion is a shader with its includes in place.
type Expansion struct {
	// Lines holds each line of the prelude, the text and their includes once, in
	// order. Conditionals are not evaluated, so the lines of every branch are here.
	Lines []Line
	// Files lists the includes looked for on disk, whether or not they were found.
	Files []string

	// Input is what the compiler reads: its line n is Input[n-1].
	Input []Line
}

// Expand resolves a shader's includes, and needs no compiler.
// The result's Files are filled in even when there is an error.
func Expand(source Source) (Expansion, error) {
	e := expander{library: source.Library, included: map[location]*inclusion{}}
	top := Line{File: source.Name, Number: 1}
	e.emit(top, defaultVersion)
	for _, define := range source.Defines {
		name, value, hasValue := strings.Cut(define, "=")
		if !hasValue {
			value = "1"
		}
		e.emit(top, "#define "+name+" "+value)
	}
	if err := e.expand(location{"prelude", true}, source.Prelude, false); err != nil {
		return e.Expansion, err
	}
	err := e.expand(location{path: source.Name}, source.Text, false)
	return e.Expansion, err
}

// Text returns what the compiler reads. It holds no paths, comments or blank
// lines, so it changes only when the code does.
func (e Expansion) Text() string {
	var text strings.Builder
	for _, line := range e.Input {
		text.WriteString(line.Text)
		text.WriteByte('\n')
	}
	return text.String()
}

type expander struct {
	Expansion
	library      fs.FS
	included     map[location]*inclusion // by identity
	open         []openFile              // the chain of includes being read, outermost first
	conditionals int                     // how many #if blocks are open
}

type openFile struct{ location, identity location }

type inclusion struct {
	text    string
	guard   string // a macro that is defined once the compiler has seen the file
	certain bool   // it was included outside every #if
}

func (e *expander) emit(origin Line, text string) {
	origin.Text = text
	e.Input = append(e.Input, origin)
}

func (e *expander) expand(file location, text string, repeat bool) error {
	text, err := decode([]byte(text))
	if err != nil {
		return fmt.Errorf("%v: %w", file, err)
	}
	lines, err := scan(file.String(), text)
	if err != nil {
		return err
	}
	e.open = append(e.open, openFile{file, file.identity()})
	defer func() { e.open = e.open[:len(e.open)-1] }()
	for _, line := range lines {
		if !repeat {
			e.Lines = append(e.Lines, line)
		}
		if err := e.expandLine(file, line); err != nil {
			return err
		}
	}
	return nil
}

func (e *expander) expandLine(file location, line Line) error {
	switch directive, operand := line.Directive(); directive {
	case "include":
		return e.include(file, line, operand)
	case "version": // must come first, ahead of the defines and the prelude
		e.Input[0] = line
		return nil
	case "line": // would make the compiler's line numbers untraceable
		return nil
	case "if", "ifdef", "ifndef":
		e.conditionals++
	case "endif":
		e.conditionals--
	}
	e.Input = append(e.Input, line)
	return nil
}

func (e *expander) include(from location, line Line, operand string) error {
	file, err := from.resolve(operand)
	if err != nil {
		return e.refuse(line, err)
	}
	identity := file.identity()
	if cycle := e.cycleTo(identity); cycle != "" {
		return e.refuse(line, fmt.Errorf("include cycle: %s; remove one of these includes", cycle))
	}
	if len(e.Input) > mostLines {
		return line.Errorf("the includes add up to more than %d lines", mostLines)
	}
	in, repeat := e.included[identity]
	if !repeat {
		if !file.inLibrary {
			e.Files = append(e.Files, file.path)
		}
		text, err := file.read(e.library)
		if err != nil {
			return e.refuse(line, fmt.Errorf("cannot include %w", err))
		}
		in = &inclusion{text: text, guard: fmt.Sprintf("DEPTHLOOKUP_INCLUDED_%d", len(e.included))}
		e.included[identity] = in
	}
	if in.certain {
		return nil
	}
	in.certain = e.conditionals == 0
	if in.certain && !repeat {
		return e.expand(file, in.text, false)
	}
	// Only the compiler knows which branches are taken, so it picks the copy that counts.
	e.emit(line, "#ifndef "+in.guard)
	e.emit(line, "#define "+in.guard)
	err = e.expand(file, in.text, repeat)
	e.emit(line, "#endif")
	return err
}

// refuse reports a bad include. Inside a conditional, it leaves that to the compiler, which knows whether the branch is taken.
func (e *expander) refuse(line Line, err error) error {
	if e.conditionals == 0 {
		return line.Errorf("%w", err)
	}
	e.Input = append(e.Input, line.Refused(err.Error()))
	return nil
}

// cycleTo describes the chain of includes from a file back to itself, if it is still being read.
func (e *expander) cycleTo(identity location) string {
	start := slices.IndexFunc(e.open, func(f openFile) bool { return f.identity == identity })
	if start < 0 {
		return ""
	}
	var names []string
	for _, f := range e.open[start:] {
		names = append(names, f.location.String())
	}
	return strings.Join(append(names, names[0]), " → ")
}
