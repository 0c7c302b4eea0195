package gpu

import (
	"fmt"
	"image"
	"strings"
	"testing"

	vk "github.com/vulkan-go/vulkan"

	"github.com/depthlookup/depthlookup/internal/spirv"
)

// outcome prints a result, or the error in its place.
func outcome(result any, err error) string {
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(result)
}

func TestDeviceChoice(t *testing.T) {
	machine := []Adapter{
		{Index: 0, Name: "llvmpipe (LLVM 15)", Kind: "cpu"},
		{Index: 1, Name: "Intel UHD 630", Kind: "integrated"},
		{Index: 2, Name: "GeForce RTX 4090", Kind: "discrete"},
		{Index: 3, Name: "GeForce GT 710", Kind: "discrete"},
	}
	const choices = ": choose from 0 (llvmpipe (LLVM 15)), 1 (Intel UHD 630), 2 (GeForce RTX 4090), 3 (GeForce GT 710)"
	for name, want := range map[string]string{
		"":        "[2 3 1 0]",
		"1":       "[1]",
		"geforce": "[2 3]",
		"4090":    "[2]",
		"4":       `no device matches "4"` + choices,
		"-1":      `no device matches "-1"` + choices,
		"radeon":  `no device matches "radeon"` + choices,
	} {
		found, err := candidates(machine, name)
		var indices []int
		for _, a := range found {
			indices = append(indices, a.Index)
		}
		if got := outcome(indices, err); got != want {
			t.Errorf("%q gives %s, want %s", name, got, want)
		}
	}
}

func TestDepthFormatChoice(t *testing.T) {
	const both = Attachment | Sampled
	type usages = [len(formats)]Usage
	var (
		everything = usages{D16: both, D24S8: both, D32: both, D32S8: both}
		noD24      = usages{D16: both, D32: both, D32S8: both}
		noFloat    = usages{D16: both, D24S8: both}
		least      = usages{D16: both, D24S8: Attachment, D32: Sampled}
	)
	for _, c := range []struct {
		usages  usages
		ask     Format
		stencil bool
		want    string
	}{
		{everything, 0, false, "d32"},
		{everything, 0, true, "d32s8"},
		{everything, D16, false, "d16"},
		{everything, D32, true, "GPU cannot keep a stencil in d32: choose from d32s8, d24s8"},
		{noD24, D24S8, false, "GPU cannot draw to d24s8: choose from d32, d32s8, d16"},
		{noFloat, 0, false, "d24s8"},
		{least, 0, false, "d16"},
		{least, D24S8, false, "GPU cannot sample d24s8: choose from d16"},
		{least, 0, true, "GPU has no suitable depth format that it can both attach and sample"},
	} {
		a := Adapter{Name: "GPU", usages: c.usages}
		if got := outcome(a.DepthFormat(c.ask, c.stencil)); got != c.want {
			t.Errorf("%s, stencil %t, from %v: got %s, want %s", c.ask, c.stencil, c.usages[D16:R8], got, c.want)
		}
	}
}

func TestStorageNeedsAFormatThatShadersCanName(t *testing.T) {
	for _, c := range []struct {
		format         Format
		extended, want bool
	}{
		{R32F, false, true}, {RGBA16F, false, true},
		{RG32F, false, false}, {RG32F, true, true}, {R8, false, false}, {R8, true, true},
		{BGRA8, true, false}, {RGBA8SRGB, true, false}, {D32, true, false},
	} {
		if got := usagesOf(c.format, vk.FormatFeatureStorageImageBit, c.extended)&Storage != 0; got != c.want {
			t.Errorf("%s with extended formats %t: storable is %t", c.format, c.extended, got)
		}
	}
}

// leastAdapter has little more than Vulkan requires of every device.
func leastAdapter() *Adapter {
	const plain = Attachment | Sampled | CopySource | CopyDestination
	return &Adapter{
		Name: "GPU", MaxSize: 4096, Samples: []int{1, 4},
		usages: [len(formats)]Usage{D16: plain, R8: plain | filtered | halved, R32F: plain | Storage},
		limits: limits{
			bindings:     [...]int{spirv.UniformBuffer: 12, spirv.StorageBuffer: 4, spirv.SampledTexture: 16, spirv.StorageTexture: 4},
			uniformBytes: 1 << 14, storageBytes: 1 << 27, groups: image.Pt(65535, 65535),
		},
	}
}

func TestTheLeastDeviceRefusesWhatItLacks(t *testing.T) {
	a := leastAdapter()
	texture := func(format Format, usage Usage, side, samples, mips, bytes int) error {
		desc := TextureDesc{Size: image.Pt(side, side), Format: format, Usage: usage, Samples: samples, Mips: mips}
		if bytes > 0 {
			desc.Pixels = make([]byte, bytes)
		}
		return a.checkTexture(desc)
	}
	sample := func(format Format, s Sampler) error {
		return a.checkBinding(SampledTexture(View{Texture: &Texture{desc: TextureDesc{Format: format}}}, s))
	}
	group := func(kind spirv.Kind, n int) GroupLayout { return GroupLayout{strings.Repeat(string(rune(kind)), n)} }

	for i, c := range []struct {
		err  error
		want string // part of the message, or empty for success
	}{
		{texture(R8, Sampled, 4096, 1, 13, 0), ""},
		{texture(R8, Sampled, 4097, 1, 1, 0), "1 to 4096 pixels a side"},
		{texture(R8, Sampled, 0, 1, 1, 0), "1 to 4096 pixels a side"},
		{texture(R8, 0, 4, 1, 1, 0), "needs a format and a usage"},
		{texture(R8, Sampled, 4, 1, 4, 0), "at most 3 mip levels"},
		{texture(R8, Sampled, 4, 8, 1, 0), "[1 4] samples"},
		{texture(R8, Sampled, 4, 4, 2, 0), "multisampled"},
		{texture(R32F, Storage, 4, 4, 1, 0), "multisampled"},
		{texture(R8, Storage, 4, 1, 1, 0), "cannot store to the format r8"},
		{texture(RGB32F, CopySource, 4, 1, 1, 0), "cannot copy the format rgb32f"},
		{texture(R8, Sampled, 4, 1, 3, 16), ""},
		{texture(R8, Sampled, 4, 1, 1, 15), "not 15 bytes long"},
		{texture(R32F, Sampled, 4, 1, 3, 64), "cannot filter mip levels of the format r32f"},
		{texture(D16, Sampled, 4, 1, 1, 32), "only a sampled colour texture"},

		{sample(R8, Sampler{Magnify: true}), ""},
		{sample(R32F, Sampler{}), ""},
		{sample(R32F, Sampler{Minify: true}), "cannot filter the format r32f"},
		{sample(D16, Sampler{Magnify: true}), "cannot filter the format d16"},
		{sample(D16, Sampler{Magnify: true, Compare: Less}), ""},
		{a.checkBinding(UniformBuffer(&Buffer{size: 1 << 14})), ""},
		{a.checkBinding(UniformBuffer(&Buffer{size: 1<<14 + 1})), "use a storage buffer"},
		{a.checkBinding(StorageBuffer(&Buffer{size: 1<<27 + 1})), "split it"},

		{a.checkGroups([MaxGroups]GroupLayout{group(spirv.StorageTexture, 4), group(spirv.StorageBuffer, 4)}), ""},
		{a.checkGroups([MaxGroups]GroupLayout{group(spirv.SampledTexture, 9), group(spirv.SampledTexture, 8)}), "16 bindings of a sampled texture, not 17"},
		{a.checkDispatch(image.Pt(65535, 0)), ""},
		{a.checkDispatch(image.Pt(1, 65536)), "up to 65535x65535 work groups"},
		{a.checkDispatch(image.Pt(-1, 1)), "not -1x1"},
	} {
		if got := outcome("", c.err); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("case %d: got %q, want %q", i, got, c.want)
		}
	}
}

func TestQueueChoice(t *testing.T) {
	var (
		all      = queueFamilyProperties{flags: vk.QueueGraphicsBit | vk.QueueComputeBit, timestampBits: 36}
		graphics = queueFamilyProperties{flags: vk.QueueGraphicsBit, timestampBits: 64}
		transfer = queueFamilyProperties{flags: vk.QueueTransferBit}
	)
	type families = []queueFamilyProperties
	for _, c := range []struct {
		name     string
		families families
		presents []bool
		want     string
	}{
		{"one for all", families{all}, []bool{true}, "[0] 36"},
		{"the first cannot compute", families{graphics, all}, []bool{true, true}, "[1] 36"},
		{"a later one does both", families{all, transfer, all}, []bool{false, true, true}, "[2] 36"},
		{"a separate presenter", families{transfer, all}, []bool{true, false}, "[1 0] 36"},
		{"none presents", families{all}, []bool{false}, "none"},
		{"none draws", families{transfer}, []bool{true}, "none"},
	} {
		got := "none"
		if choice, found := chooseQueues(c.families, c.presents); found {
			got = fmt.Sprint(choice.families(), choice.timestampBits)
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
