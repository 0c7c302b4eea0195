package gltf

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qmuntal/gltf"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

const (
	extDraco            = "KHR_draco_mesh_compression"
	extInstancing       = "EXT_mesh_gpu_instancing"
	extMeshopt          = "EXT_meshopt_compression"
	extMeshoptKHR       = "KHR_meshopt_compression"
	extQuantization     = "KHR_mesh_quantization"
	extRTC              = "CESIUM_RTC"
	extSpecularGloss    = "KHR_materials_pbrSpecularGlossiness"
	extTextureTransform = "KHR_texture_transform"
	extVisibility       = "KHR_node_visibility"
	extWebP             = "EXT_texture_webp"
)

var supported = []string{
	extDraco, extInstancing, extMeshopt, extMeshoptKHR, extQuantization, extRTC,
	extSpecularGloss, extTextureTransform, extVisibility, extWebP,
}

// harmlessTopics are the subjects of extensions that leave still geometry alone.
// The registry names each extension VENDOR_topic_feature.
var harmlessTopics = []string{
	"animation", "audio", "blend", "environment", "interactivity", "lightmap", "lights", "material",
	"materials", "packing", "physics", "technique", "techniques", "texture", "xmp",
}

// checkRequired refuses a file whose geometry may depend on an extension that we lack.
func (r *reader) checkRequired() error {
	for _, name := range r.doc.ExtensionsRequired {
		words := strings.Split(name, "_")
		switch {
		case slices.Contains(supported, name):
		case len(words) > 1 && slices.Contains(harmlessTopics, words[1]) && !strings.Contains(name, "displacement"):
			r.file.Warnf("the required extension %s is ignored: it does not change the geometry", source.Quote(name))
		default:
			return fmt.Errorf("the required extension %s is not supported: export the model without it", source.Quote(name))
		}
	}
	return nil
}

// warnOfOffset gives the point to which a Cesium tile's positions are relative. It
// is in the Earth's axes, which are not the file's, so adding it would be a guess.
func (r *reader) warnOfOffset() {
	var rtc struct{ Center [3]float64 }
	if _, err := extension(r.doc.Extensions, extRTC, &rtc); err != nil {
		r.file.Warnf("an offset that cannot be read is not applied: %v", err)
	} else if rtc.Center != [3]float64{} {
		decimal := func(axis int) string { return strconv.FormatFloat(rtc.Center[axis], 'f', -1, 64) }
		r.file.Warnf("the %s offset %s,%s,%s is not applied: all coordinates, those of cameras too, are relative to that point",
			extRTC, decimal(0), decimal(1), decimal(2))
	}
}

// extension decodes the named extension into target, and reports whether it is there.
func extension(extensions gltf.Extensions, name string, target any) (bool, error) {
	value, ok := extensions[name]
	if !ok {
		return false, nil
	}
	// The value is raw JSON, unless some other package registered a type for it.
	data, err := json.Marshal(value)
	if err == nil {
		err = json.Unmarshal(data, target)
	}
	if err != nil {
		return false, fmt.Errorf("%s: %w", name, reword(err))
	}
	return true, nil
}

func (r *reader) requires(name string) bool { return slices.Contains(r.doc.ExtensionsRequired, name) }
