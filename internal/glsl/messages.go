package glsl

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var (
	// errorLine matches glslangValidator's "ERROR: stdin:7: text" and glslc's
	// "<stdin>:7: error: text". A linker's message has no line number.
	errorLine = regexp.MustCompile(`^(?:ERROR:(?: (?:stdin|0):(\d+):)?|<stdin>:(?:(\d+):)? error:) +(.*)`)
	// detailLine matches the indented line that completes a linker's message.
	detailLine = regexp.MustCompile(`^(?:<stdin>:)? {2,}(\S.*)`)
	// aftermath matches what only says that there were errors.
	aftermath = regexp.MustCompile(`compilation terminated|^\d+ compilation errors|missing #endif$`)
)

type message struct {
	line int // of the compiler's input, or 0
	text string
}

// translate turns a compiler's output into errors that name the lines as they
// were written. It returns nil if the output holds none.
func translate(output, name string, input []Line) error {
	messages := parseMessages(output)
	located := slices.ContainsFunc(messages, func(m message) bool { return m.line > 0 })
	var errs []error
	for _, m := range messages {
		switch {
		case m.line > 0: // an unexpected end of file lies past the last line
			errs = append(errs, blame(input[min(m.line, len(input))-1], m.text))
		case !located: // otherwise it is the linker, missing what failed to compile
			errs = append(errs, fmt.Errorf("%s: %s", name, m.text))
		}
	}
	return errors.Join(errs...)
}

// blame names a character outside ASCII, which the compilers call \x80 whichever it is.
func blame(line Line, text string) error {
	if line.fault != "" {
		return line.Errorf("%s", line.fault)
	}
	for _, r := range line.Text {
		if r > unicode.MaxASCII && strings.HasSuffix(text, "unexpected token") {
			return line.Errorf("%#U cannot stand outside a comment: retype it in ASCII", r)
		}
	}
	return line.Errorf("%s", text)
}

func parseMessages(output string) []message {
	var messages []message
	for line := range strings.Lines(output) {
		line = strings.TrimRight(line, " \r\n")
		if match := errorLine.FindStringSubmatch(line); match != nil {
			number, _ := strconv.Atoi(match[1] + match[2]) // 0 if there is none
			text := strings.Join(strings.Fields(strings.TrimPrefix(match[3], "'' :")), " ")
			if len(messages) == 0 || !aftermath.MatchString(text) {
				messages = append(messages, message{number, text})
			}
		} else if match := detailLine.FindStringSubmatch(line); match != nil && len(messages) > 0 {
			messages[len(messages)-1].text += " " + match[1]
		}
	}
	return slices.Compact(messages)
}
