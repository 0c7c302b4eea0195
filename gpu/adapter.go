package gpu

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	vk "github.com/vulkan-go/vulkan"

	"github.com/depthlookup/depthlookup/internal/system"
)

var errNoDevice = errors.New("no Vulkan device was found: " + system.Advice.Driver)

// An Adapter describes a device that could be opened.
type Adapter struct {
	Index int
	Name  string
	// Kind is "discrete", "integrated", "virtual", "cpu" or "other".
	Kind string
	// Vulkan is the highest version that the driver supports.
	Vulkan string
	// MaxSize is the longest side of a texture that can be drawn to.
	MaxSize int
	// Samples lists the counts at which colour, depth and stencil can all be drawn and sampled.
	Samples      []int
	MaxPointSize float64
	DepthBounds  bool
	DepthClamp   bool

	usages [len(formats)]Usage

	physical vk.PhysicalDevice
	limits   limits
	// driverVersion is encoded in its vendor's own way.
	driverVersion uint32
	// These are features that are enabled where they exist.
	extendedStorage, wideIndices, robustAccess bool
}

// kindsByPreference orders the automatic choice of a device.
var kindsByPreference = []string{"discrete", "integrated", "virtual", "cpu", "other"}

// Adapters lists the machine's devices. Call it while no [Device] is open.
func Adapters() ([]Adapter, error) {
	in, err := openInstance(Options{})
	if err != nil {
		return nil, err
	}
	defer in.close()
	return in.adapters()
}

// Driver returns the name and version of the device's driver, for a bug report.
func (d *Device) Driver() string {
	return strings.TrimSpace(fmt.Sprintf("%s (version %#x)", driverOf(d.adapter.physical), d.adapter.driverVersion))
}

// Supports reports whether textures of a format can have all the given uses.
func (a *Adapter) Supports(format Format, usage Usage) bool {
	return a.usages[format]&usage == usage
}

// DepthFormat returns want if the device can both attach and sample it. For the
// zero Format it returns the first such of D32, D32S8, D24S8 and D16, keeping to
// those with a stencil aspect if stencil is set.
func (a *Adapter) DepthFormat(want Format, stencil bool) (Format, error) {
	usable := make([]string, 0, 4) // on the stack, since a moving camera asks in each frame
	for _, format := range [...]Format{D32, D32S8, D24S8, D16} {
		if a.Supports(format, Attachment|Sampled) && (format.HasStencil() || !stencil) {
			if want == 0 || want == format {
				return format, nil
			}
			usable = append(usable, format.String())
		}
	}
	if len(usable) == 0 {
		return 0, fmt.Errorf("%s has no suitable depth format that it can both attach and sample", a.Name)
	}
	unsupported := "draw to"
	switch {
	case a.Supports(want, Attachment|Sampled):
		unsupported = "keep a stencil in"
	case a.Supports(want, Attachment):
		unsupported = "sample"
	}
	return 0, fmt.Errorf("%s cannot %s %s: choose from %s", a.Name, unsupported, want, strings.Join(usable, ", "))
}

func (in *instance) adapters() ([]Adapter, error) {
	// With drivers installed for absent hardware, the loader fails rather than count none.
	var count uint32
	if result := vk.EnumeratePhysicalDevices(in.handle, &count, nil); result != vk.Success || count == 0 {
		return nil, errNoDevice
	}
	physical := make([]vk.PhysicalDevice, count)
	if result := vk.EnumeratePhysicalDevices(in.handle, &count, physical); result != vk.Incomplete {
		if err := check("vkEnumeratePhysicalDevices", result); err != nil {
			return nil, err
		}
	}
	adapters := make([]Adapter, count)
	for i := range adapters {
		adapters[i] = describe(physical[i])
		adapters[i].Index = i
	}
	return adapters, nil
}

func describe(physical vk.PhysicalDevice) Adapter {
	var properties vk.PhysicalDeviceProperties
	vk.GetPhysicalDeviceProperties(physical, &properties)
	defer properties.Free()
	properties.Deref()
	limits := &properties.Limits
	limits.Deref()
	var features vk.PhysicalDeviceFeatures
	vk.GetPhysicalDeviceFeatures(physical, &features)
	defer features.Free()
	features.Deref()

	a := Adapter{
		Name: vk.ToString(properties.DeviceName[:]),
		Kind: cmp.Or(map[vk.PhysicalDeviceType]string{
			vk.PhysicalDeviceTypeDiscreteGpu:   "discrete",
			vk.PhysicalDeviceTypeIntegratedGpu: "integrated",
			vk.PhysicalDeviceTypeVirtualGpu:    "virtual",
			vk.PhysicalDeviceTypeCpu:           "cpu",
		}[properties.DeviceType], "other"),
		Vulkan:          vk.Version(properties.ApiVersion).String(),
		MaxSize:         int(min(limits.MaxImageDimension2D, limits.MaxFramebufferWidth, limits.MaxFramebufferHeight)),
		MaxPointSize:    1,
		DepthBounds:     features.DepthBounds.B(),
		DepthClamp:      features.DepthClamp.B(),
		driverVersion:   properties.DriverVersion,
		physical:        physical,
		limits:          limitsOf(limits),
		extendedStorage: features.ShaderStorageImageExtendedFormats.B(),
		robustAccess:    features.RobustBufferAccess.B(),
		wideIndices:     features.FullDrawIndexUint32.B(),
	}
	if features.LargePoints.B() {
		a.MaxPointSize = float64(limits.PointSizeRange[1])
	}
	counts := limits.FramebufferColorSampleCounts & limits.FramebufferDepthSampleCounts & limits.FramebufferStencilSampleCounts &
		limits.SampledImageColorSampleCounts & limits.SampledImageDepthSampleCounts & limits.SampledImageStencilSampleCounts
	for n := 1; n <= 64; n *= 2 {
		if int(counts)&n != 0 {
			a.Samples = append(a.Samples, n)
		}
	}
	for format := D16; int(format) < len(formats); format++ {
		var support vk.FormatProperties
		vk.GetPhysicalDeviceFormatProperties(physical, format.vulkan(), &support)
		support.Deref()
		a.usages[format] = usagesOf(format, vk.FormatFeatureFlagBits(support.OptimalTilingFeatures), a.extendedStorage)
		support.Free()
	}
	return a
}

func usagesOf(format Format, features vk.FormatFeatureFlagBits, extendedStorage bool) (usage Usage) {
	const halving = vk.FormatFeatureBlitSrcBit | vk.FormatFeatureBlitDstBit | vk.FormatFeatureSampledImageFilterLinearBit
	if features != 0 {
		usage |= CopySource | CopyDestination // Vulkan 1.0 can copy any format that it supports at all
	}
	if features&vk.FormatFeatureSampledImageBit != 0 {
		usage |= Sampled
	}
	if features&vk.FormatFeatureSampledImageFilterLinearBit != 0 {
		usage |= filtered
	}
	if features&halving == halving {
		usage |= halved
	}
	if features&vk.FormatFeatureStorageImageBit != 0 && storable(format, extendedStorage) {
		usage |= Storage
	}
	if features&(vk.FormatFeatureColorAttachmentBit|vk.FormatFeatureDepthStencilAttachmentBit) != 0 {
		usage |= Attachment
	}
	return usage
}

// storable reports whether a shader can name a format as that of an image2D.
func storable(format Format, extendedStorage bool) bool {
	switch format {
	case RGBA8, RGBA8Signed, RGBA16F, R32F, RGBA32F:
		return true
	case R8, RGB10A2, R16F, RG16F, RG32F:
		return extendedStorage
	}
	return false
}

// candidates returns the adapters that want names, best first. It is an index,
// part of a name, or empty for any.
func candidates(adapters []Adapter, want string) ([]Adapter, error) {
	index, err := strconv.Atoi(want)
	byIndex := err == nil && index >= 0 && index < len(adapters)
	var matches []Adapter
	var all []string
	for _, a := range adapters {
		// Small numbers are indices; a large one, like 4090, is part of a name.
		byName := !byIndex && (err != nil || index > 99) && strings.Contains(strings.ToLower(a.Name), strings.ToLower(want))
		if byName || byIndex && a.Index == index {
			matches = append(matches, a)
		}
		all = append(all, fmt.Sprintf("%d (%s)", a.Index, a.Name))
	}
	if matches == nil {
		return nil, fmt.Errorf("no device matches %q: choose from %s", want, strings.Join(all, ", "))
	}
	slices.SortStableFunc(matches, func(a, b Adapter) int {
		return slices.Index(kindsByPreference, a.Kind) - slices.Index(kindsByPreference, b.Kind)
	})
	return matches, nil
}
