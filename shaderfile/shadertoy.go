package shaderfile

import (
	"context"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/glsl"
	"github.com/depthlookup/depthlookup/internal/spirv"
)

const mainImageSignature = "void mainImage(out vec4 fragColor, in vec2 fragCoord)"

// givenInputs are those in <shadertoy.glsl>, each with what a file that has an effect function writes instead.
var givenInputs = map[string]string{
	"iResolution": "resolution", "iTime": "time", "iFrame": "frameIndex", "iChannel0": "sceneColor(uv)",
}

const ownTexture = `write #pragma texture(name, "file.png"), and in place of texture(channel, uv) write nameAt(vec2(uv.x, 1.0 - uv.y))`

// missingInputs are the rest of Shadertoy's, each with a remedy.
var missingInputs = map[string]string{
	"iChannel1": ownTexture, "iChannel2": ownTexture, "iChannel3": ownTexture,
	"iMouse":             "add const vec4 iMouse = vec4(0.0); at the top",
	"iDate":              "add const vec4 iDate = vec4(2000.0, 0.0, 1.0, 0.0); at the top",
	"iTimeDelta":         "add const float iTimeDelta = 1.0 / 60.0; at the top",
	"iFrameRate":         "add const float iFrameRate = 60.0; at the top",
	"iSampleRate":        "add const float iSampleRate = 44100.0; at the top",
	"iChannelResolution": "write the picture's size in its place",
	"iChannelTime":       "write the time in its place",
	"iGlobalTime":        "it is the old name of iTime",
}

// Shadertoy compiles GLSL ES 3.00, in which a file may use these names of GLSL 4.50 for its own.
var (
	newerKeywords  = []string{"buffer", "shared", "precise", "sampler", "samplerShadow"}
	newerFunctions = []string{
		"fma", "frexp", "ldexp", "bitCount", "bitfieldExtract", "bitfieldInsert", "bitfieldReverse", "findLSB", "findMSB",
		"uaddCarry", "usubBorrow", "umulExtended", "imulExtended", "packUnorm4x8", "packSnorm4x8", "unpackUnorm4x8", "unpackSnorm4x8",
		"textureGather", "textureGatherOffset", "textureQueryLod", "textureQueryLevels", "noise1", "noise2", "noise3", "noise4",
		"dFdxFine", "dFdyFine", "fwidthFine", "dFdxCoarse", "dFdyCoarse", "fwidthCoarse", "texture2D", "textureCube",
	}
)

var (
	effectDefinition = regexp.MustCompile(`\bvec4 effect \( (?:\w+ )*vec2 \w+ \)`)
	// inputDeclaration matches a line of the list that Shadertoy shows above its editor.
	inputDeclaration = regexp.MustCompile(`^uniform\s[\w\s]*\s(i[A-Z]\w*)[^;,]*;$`)
)

// looksLikeShadertoy reports whether the file has a mainImage, and no effect that is meant to run in its place.
// An effect that the file itself uses may be a helper of mainImage.
func (s *source) looksLikeShadertoy() bool {
	if !s.mentions("mainImage") {
		return false
	}
	return !s.mentions("effect") || s.uses("effect") || !s.uses("mainImage") && !effectDefinition.MatchString(strings.Join(s.ownTokens(), " "))
}

// compileShadertoy puts <shadertoy.glsl> in the source's prelude, and compiles it.
func (s *source) compileShadertoy(ctx context.Context) (code []byte, err error) {
	s.isShadertoy, s.Prelude = true, prelude("effect.glsl", "shadertoy.glsl")
	if s.expansion, err = glsl.Expand(s.Source); err != nil {
		return nil, err
	}
	s.expansion.Lines = slices.DeleteFunc(s.expansion.Lines, declaresInput)
	s.expansion.Input = slices.DeleteFunc(s.expansion.Input, declaresInput)

	// Its author knew none of our names, so the file keeps each one that it defines.
	supplied := s.suppliedNames()
	delete(supplied, "mainImage")
	ours, defined := slices.AppendSeq(slices.Clone(newerFunctions), maps.Keys(supplied)), globalNames(s.ownLines())
	kept := slices.DeleteFunc(slices.Clone(ours), func(name string) bool { return !defined[name] })
	code, err = s.compileLines(ctx, zeroDeclarations(s.shadertoyInput(kept)))
	if err != nil {
		// A macro can hide a definition, or make something else look like one.
		kept = slices.DeleteFunc(ours, func(name string) bool { return givenInputs[name] != "" || s.declarationOf(name) != nil })
		var again error
		if code, again = s.compileLines(ctx, s.shadertoyInput(kept)); again != nil {
			return nil, err
		}
	}
	return spirv.ZeroVariables(code)
}

func declaresInput(line glsl.Line) bool {
	match := inputDeclaration.FindStringSubmatch(line.Text)
	return match != nil && givenInputs[match[1]]+missingInputs[match[1]] != ""
}

// shadertoyInput returns the lines for the compiler, with ownPrefix before the names that the file keeps.
func (s *source) shadertoyInput(kept []string) []glsl.Line {
	lines := s.input(s.redefinedNames())
	kept = slices.Concat(kept, newerKeywords)
	for i, line := range lines {
		if !inLibrary(line) {
			lines[i] = renamed(line, kept, ownPrefix)
		}
	}
	return lines
}

// explainInput returns nil unless the name that a message calls undeclared is one of Shadertoy's.
// The compiler stops at the first, so this names the other missing inputs too.
func (s *source) explainInput(at, name string) error {
	if ours := givenInputs[name]; ours != "" {
		return errors.New(at + name + " is only for a file that has mainImage and no effect: write " + ours)
	}
	if missingInputs[name] == "" {
		return nil
	}
	missing := func(name string) string {
		return "depthlookup does not have Shadertoy's " + name + ": " + missingInputs[name]
	}
	errs := []error{errors.New(at + missing(name))}
	skip := s.definedNames()
	skip[name] = true
	for _, line := range s.ownLines() {
		for _, w := range word.FindAllString(line.Text, -1) {
			if missingInputs[w] != "" && !skip[w] {
				errs, skip[w] = append(errs, line.Errorf("%s", missing(w))), true
			}
		}
	}
	return errors.Join(errs...)
}
