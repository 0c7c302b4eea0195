package job

import (
	"context"
	"fmt"
	"strings"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/plain"
)

type deviceInfo struct {
	Index        int          `json:"index"`
	Name         string       `json:"name"`
	Kind         string       `json:"kind"`
	Vulkan       string       `json:"vulkan"`
	DepthFormats []gpu.Format `json:"depth_formats"`
	Samples      []int        `json:"samples"`
	MaxSize      int          `json:"max_size"`
	DepthBounds  bool         `json:"depth_bounds"`
}

type sceneInfo struct {
	Name      string `json:"name"`
	Triangles int    `json:"triangles"`
	Points    int    `json:"points"`
	Instances int    `json:"instances"`
	Bounds    struct {
		Min mgl64.Vec3 `json:"min"`
		Max mgl64.Vec3 `json:"max"`
	} `json:"bounds"`
	Cameras []string `json:"cameras"`
}

// Info describes the scene, if one is named, and otherwise the devices.
func (j *Job) Info(ctx context.Context) error {
	if j.image != nil {
		return j.imageInfo()
	}
	j.warnOfImageFlags()
	if j.Model == "" && j.Scene == "" {
		return j.deviceInfo()
	}
	s, err := j.load(ctx, true)
	if err != nil {
		return err
	}
	info, bounds := sceneInfo{Name: s.Name, Instances: len(s.Instances), Cameras: []string{}}, s.Bounds()
	info.Triangles, info.Points = s.Counts()
	info.Bounds.Min, info.Bounds.Max = bounds.Min, bounds.Max
	for _, camera := range s.Cameras {
		info.Cameras = append(info.Cameras, camera.Name)
	}
	if j.JSON {
		return j.printJSON(info)
	}
	point := func(p mgl64.Vec3) string { return fmt.Sprintf("%.10g,%.10g,%.10g", p[0], p[1], p[2]) }
	var text strings.Builder
	fmt.Fprintf(&text, "name\t%s\ntriangles\t%d\npoints\t%d\ninstances\t%d\nbounds\t%s to %s\n",
		plain.Text(s.Name), info.Triangles, info.Points, info.Instances, point(bounds.Min), point(bounds.Max))
	for i, name := range info.Cameras {
		fmt.Fprintf(&text, "camera %d\t%s\n", i, plain.Text(name))
	}
	return j.printTable(text.String())
}

func (j *Job) deviceInfo() error {
	adapters, err := gpu.Adapters()
	if err != nil {
		return err
	}
	var text strings.Builder
	devices := make([]deviceInfo, len(adapters))
	for i, a := range adapters {
		d := &devices[i]
		*d = deviceInfo{a.Index, a.Name, a.Kind, a.Vulkan, nil, a.Samples, a.MaxSize, a.DepthBounds}
		for _, format := range gpu.DepthFormats() {
			if a.Supports(format, gpu.Attachment|gpu.Sampled) {
				d.DepthFormats = append(d.DepthFormats, format)
			}
		}
		list := func(values any) string { return strings.Trim(fmt.Sprint(values), "[]") }
		fmt.Fprintf(&text, "%d: %s\n  kind\t%s\n  vulkan\t%s\n  depth formats\t%s\n  samples\t%s\n  largest side\t%d\n  depth bounds\t%t\n",
			a.Index, plain.Text(a.Name), a.Kind, a.Vulkan, list(d.DepthFormats), list(a.Samples), a.MaxSize, a.DepthBounds)
	}
	if j.JSON {
		return j.printJSON(map[string]any{"devices": devices})
	}
	return j.printTable(text.String())
}
