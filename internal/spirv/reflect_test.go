package spirv

import (
	"encoding/binary"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

const everyKind = `
layout(local_size_x = 8, local_size_y = 4) in;
struct Light { vec3 direction; float power; vec2 size; };
layout(set = 1, binding = 0) uniform Frame {
	float time; vec3 eye; mat3 turn; float weights[3]; Light light; layout(row_major) mat2x3 wide;
} frame;
layout(set = 0, binding = 4) buffer Counts { uint total; uint bins[]; };
layout(set = 0, binding = 0) uniform sampler2DShadow shadow;
layout(set = 0, binding = 1, r32f) uniform image2D result;
layout(set = 0, binding = 2) uniform sampler2D passed;
layout(set = 0, binding = 3, r32ui) uniform uimage2D tally;
layout(set = 2, binding = 0) uniform sampler2D unreached;
layout(set = 2, binding = 1) uniform sampler lone;
layout(set = 2, binding = 2) uniform sampler2D several[2];
layout(set = 2, binding = 3) uniform samplerBuffer texels;
layout(push_constant) uniform Push { mat4 model; layout(offset = 80) ivec2 corner; } push;

float fetch(sampler2D s) { return texelFetch(s, push.corner, 0).r; }
float inner() { return textureLod(shadow, frame.eye, 0); }
float outer() { return inner() + fetch(passed); }
float neverCalled() { return fetch(unreached); }
void main() {
	imageStore(result, ivec2(0), vec4(outer()));
	imageAtomicAdd(tally, ivec2(0), bins.length());
}`

func compile(t testing.TB, text string) []byte {
	t.Helper()
	code, err := glsl.Compile(t.Context(), glsl.Source{Name: "test.comp", Stage: "comp", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	return code
}

// The offsets are worked out from the std140 and std430 rules.
func TestReflect(t *testing.T) {
	want := &Module{
		LocalSize:     [3]int{8, 4, 1},
		PushConstants: Block{"Push", 88, []Member{{"model", 0, 64}, {"corner", 80, 8}}},
		Bindings: []Binding{
			{0, 0, "shadow", SampledTexture, true, Block{}},
			{0, 1, "result", StorageTexture, true, Block{}},
			{0, 2, "passed", SampledTexture, true, Block{}},
			{0, 3, "tally", StorageTexture, true, Block{}},
			{0, 4, "Counts", StorageBuffer, true, Block{"Counts", 4, []Member{{"total", 0, 4}, {"bins", 4, 0}}}},
			{1, 0, "frame", UniformBuffer, true, Block{"Frame", 208, []Member{
				{"time", 0, 4}, {"eye", 16, 12}, {"turn", 32, 48}, {"weights", 80, 48}, {"light", 128, 24}, {"wide", 160, 48},
			}}},
			{2, 0, "unreached", SampledTexture, false, Block{}},
			{2, 1, "lone", Other, false, Block{}},
			{2, 2, "several", Other, false, Block{}},
			{2, 3, "texels", Other, false, Block{}},
		},
	}
	for form, pragma := range map[string]string{"BufferBlock": "", "StorageBuffer": "#pragma use_storage_buffer"} {
		got, err := Reflect(compile(t, pragma+everyKind))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("with %s: got\n%+v, %v; want\n%+v", form, got, err, want)
		}
	}
}

func assemble(instructions ...instruction) []byte {
	words := []uint32{magic, 0x10000, 0, 100, 0}
	for _, in := range instructions {
		words = append(words, uint32(1+len(in.operands))<<16|uint32(in.op))
		words = append(words, in.operands...)
	}
	code, _ := binary.Append(nil, binary.LittleEndian, words)
	return code
}

func op(code opcode, operands ...uint32) instruction { return instruction{code, operands} }

// withBlock assembles a module with uniform block 6, whose one member has type 10.
func withBlock(memberType []instruction, body ...instruction) []byte {
	return assemble(slices.Concat(
		[]instruction{
			op(opEntryPoint, 5, 1, 0), op(opDecorate, 6, decorationBinding, 0),
			op(opMemberDecorate, 4, 0, decorationOffset, 0), op(opDecorate, 10, decorationArrayStride, 1<<31),
		},
		memberType,
		[]instruction{
			op(opTypeStruct, 4, 10), op(opTypePointer, 5, classUniform, 4), op(opVariable, 5, 6, classUniform),
			op(opFunction, 2, 1, 0, 3),
		},
		body,
		[]instruction{op(opFunctionEnd)},
	)...)
}

func TestLiteralsAndRecursionAreNotUses(t *testing.T) {
	const opCompositeExtract = 81
	module, err := Reflect(withBlock([]instruction{op(opTypeFloat, 10, 32)},
		op(opCompositeExtract, 10, 20, 21, 6), op(opFunctionCall, 2, 22, 1)))
	if err != nil || module.Bindings[0].Used {
		t.Errorf("got %+v, %v; want one unused binding", module, err)
	}
}

func TestDamagedModules(t *testing.T) {
	for name, test := range map[string]struct {
		code []byte
		want string
	}{
		"GLSL":             {[]byte(everyKind), "header is missing"},
		"stray byte":       {append(assemble(), 0), "whole number of words"},
		"zero length":      {append(assemble(), 0, 0, 0, 0), "cut short"},
		"too few operands": {assemble(op(opTypeImage, 1)), "cut short"},
		"header alone":     {assemble(), "no entry point"},
		"undefined type":   {withBlock(nil), "layout"},
		"recursive type":   {withBlock([]instruction{op(opTypeStruct, 10, 10)}), "layout"},
		"vast array":       {withBlock([]instruction{op(opConstant, 8, 9, 1<<32-1), op(opTypeArray, 10, 8, 9)}), "layout"},
	} {
		if _, err := Reflect(test.code); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want an error with %q", name, err, test.want)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	code := compile(t, "layout(binding = 0) buffer B { float x; }; void main() { x = 1; }")
	for length := range code {
		if _, err := Reflect(code[:length]); err == nil {
			t.Fatalf("the first %d of %d bytes were accepted", length, len(code))
		}
	}
}

func FuzzReflect(f *testing.F) {
	f.Add(compile(f, everyKind))
	f.Add(withBlock([]instruction{op(opTypeFloat, 10, 32)}))
	f.Fuzz(func(t *testing.T, code []byte) {
		module, err := Reflect(code)
		if err != nil {
			return
		}
		for _, b := range append(module.Bindings, Binding{Block: module.PushConstants}) {
			for _, m := range b.Block.Members {
				if m.Offset < 0 || m.Size < 0 || m.Offset+m.Size > b.Block.Size {
					t.Errorf("%+v lies outside its block of %d bytes", m, b.Block.Size)
				}
			}
		}
	})
}
