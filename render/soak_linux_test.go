package render_test

import (
	"bytes"
	"errors"
	"flag"
	"image"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/internal/terrain"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model"
	"github.com/depthlookup/depthlookup/shaderfile"
)

var soakFrames = flag.Int("soak-frames", 400, "how many frames TestSoak draws")

const (
	// soakRebuildEvery is the mean number of frames between changes that may need a
	// new graph. One costs as much as dozens of frames. A short run has them closer together.
	soakRebuildEvery = 40
	// A run of at least soakMeasuredFrom frames also measures memory, which may grow by less than soakGrowth MiB.
	soakMeasuredFrom = 20_000
	soakGrowth       = 5
)

// A soak changes a renderer at random. It knows the settings only by their declarations.
type soak struct {
	*rand.Rand
	t        *testing.T
	device   *gpu.Device
	renderer *render.Renderer
	request  render.Request
	settings []*setting.Setting
	scenes   []*scene.Scene
	models   []string
	loads    int
	shaders  []*shaderfile.Shader
}

// templateShaders loads some of the shaders that depthlookup new writes. Among them are history and shadow passes.
func templateShaders(t *testing.T) (shaders []*shaderfile.Shader) {
	for _, kind := range []string{"picture", "ao", "shadow", "temporal-ao", "vsm"} {
		file := filepath.Join(t.TempDir(), kind+".glsl")
		written := shaderfile.WriteTemplate(kind, file)
		shader, err := shaderfile.Load(t.Context(), shaderfile.Options{File: file})
		if err := errors.Join(written, err); err != nil {
			t.Fatal(err)
		}
		shaders = append(shaders, shader)
	}
	return shaders
}

// modelFiles returns a file of each format. Among them are a texture with holes, instances, a camera and points.
func modelFiles(t *testing.T) []string {
	files := []string{"testdata/models/fences.gltf", "testdata/models/points.ply"}
	for _, extension := range slices.Sorted(maps.Keys(terrain.Formats)) {
		var contents bytes.Buffer
		file := filepath.Join(t.TempDir(), "terrain"+extension)
		written := terrain.Formats[extension](terrain.New(500), &contents)
		if err := errors.Join(written, os.WriteFile(file, contents.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}
	return files
}

func newSoak(t *testing.T, dev *gpu.Device) *soak {
	s := &soak{t: t, device: dev, scenes: []*scene.Scene{{}, sceneOf(hills(24), mgl32.Ident4())}}
	for _, name := range []string{"cube", "quads", "zfight"} { // the courtyard would take ten times as long
		s.scenes = append(s.scenes, builtin(t, name))
	}
	s.models, s.shaders = modelFiles(t), templateShaders(t)
	s.renderer = mustNew(t, dev, s.scenes[0])
	var err error
	if s.settings, err = setting.Of(&s.renderer.Settings); err != nil {
		t.Fatal(err)
	}
	s.drawLargest()
	s.reset()
	return s
}

func pickFrom[T any](s *soak, choices []T) T { return choices[s.IntN(len(choices))] }

func (s *soak) oneIn(n int) bool { return s.IntN(n) == 0 }

func (s *soak) reset() {
	setFlags(s.t, s.renderer, "shadow-size=64")
	s.request = render.Request{Size: image.Pt(32, 24), Picture: true}
}

// change gives a setting a random value. Some are refused, as a user's would be.
func (s *soak) change(target *setting.Setting) {
	low, high := -4.0, 4.0
	if target.HasSlider {
		low, high = target.Slider[0], target.Slider[1]
	}
	switch floats := target.Floats(); {
	case target.Optional && target.Kind != setting.Integer && s.oneIn(3):
		_ = target.Set(target.Unset)
	case target.Kind == setting.Toggle:
		_ = target.Set(pickFrom(s, []string{"true", "false"}))
	case target.Kind == setting.Choice:
		_ = target.Set(pickFrom(s, target.Choices))
	case target.Kind == setting.Text:
		_ = target.Set(pickFrom(s, append([]string{"0"}, s.renderer.Result().Views...)))
	default:
		if target.Kind == setting.Integer {
			high = min(high, low+32) // large ones are sizes and sample counts, which only cost time
		}
		for i := range floats {
			floats[i] = low + s.Float64()*(high-low)
		}
		_ = target.SetFloats(floats...)
	}
}

// drift changes what needs no new graph.
func (s *soak) drift() {
	s.renderer.Settings.Time += 0.1
	if target := pickFrom(s, s.settings); target.Given() && target.Kind != setting.Integer && target.Floats() != nil {
		if floats := target.Floats(); !target.Optional {
			s.change(target)
		} else {
			floats[0] *= 0.9 + 0.2*s.Float64()
			_ = target.SetFloats(floats...)
		}
	}
	s.request.Probe.Value = image.Pt(s.IntN(s.request.Size.X), s.IntN(s.request.Size.Y))
}

// loadModel reads the next file afresh, so that whatever a load keeps counts as growth.
func (s *soak) loadModel() {
	loaded, err := model.Loader{Warn: func(message string) { s.t.Error(message) }}.Load(s.t.Context(), s.models[s.loads%len(s.models)])
	if err != nil {
		s.t.Fatal(err)
	}
	mustSetScene(s.t, s.renderer, loaded)
	s.loads++
}

func (s *soak) reshape() {
	switch s.IntN(13) {
	case 0:
		s.reset()
	case 1:
		mustSetScene(s.t, s.renderer, pickFrom(s, s.scenes))
	case 2:
		s.loadModel()
	case 3:
		mustSetEffects(s.t, s.renderer)
		if s.oneIn(2) {
			mustSetEffects(s.t, s.renderer, pickFrom(s, s.shaders).Effect())
		}
	case 4, 5:
		size := image.Pt(1+s.IntN(48), 1+s.IntN(48))
		s.request = pickFrom(s, []render.Request{{Size: size}, liveRequest(size)})
		q := &s.request
		q.Picture, q.Depth, q.Distance, q.Normals, q.Shadow, q.AO = true, s.oneIn(4), s.oneIn(8), s.oneIn(8), s.oneIn(8), s.oneIn(8)
	case 6:
		s.change(s.settings[slices.IndexFunc(s.settings, func(s *setting.Setting) bool { return s.Name == "view" })])
	default:
		for range 4 {
			s.change(pickFrom(s, s.settings))
		}
	}
}

// step makes a change. If it is refused, the last good settings return.
func (s *soak) step() (refused bool) {
	good := s.renderer.Settings
	s.drift()
	if s.oneIn(min(soakRebuildEvery, 1+*soakFrames/100)) {
		s.reshape()
	}
	err := s.renderer.Prepare(s.request)
	if err == nil {
		return false
	}
	if !strings.HasPrefix(err.Error(), "--") {
		s.t.Fatalf("%v, with %v", err, setting.Args(s.settings, nil))
	}
	// A view can vanish with the shader that made it, and a camera's planes cross with another scene.
	s.renderer.Settings = good
	if s.renderer.Prepare(s.request) != nil {
		s.reset()
	}
	return true
}

// drawLargest draws the largest frames that chance could. A CPU device's memory counts
// only once it is touched, so meeting them late would look like growth.
func (s *soak) drawLargest() {
	setFlags(s.t, s.renderer, "ao=true ao-method=slabs ao-directions=40") // lavapipe keeps memory for the most passes that it has had to queue
	drawWithoutWaiting(s.t, s.device, s.renderer, render.Request{Size: image.Pt(48, 48), Picture: true})
	setFlags(s.t, s.renderer, "shadows=true shadow-size=288 shadow-cascades=4 shadow-format=d32s8 ao=true dof=true edges=true msaa=4")
	s.request = render.Request{Size: image.Pt(48, 48), Picture: true, Depth: true, Normals: true, Shadow: true, AO: true}
	mustSetScene(s.t, s.renderer, builtin(s.t, "quads"))
	for _, shader := range s.shaders { // each graph is made while the last still stands
		mustSetEffects(s.t, s.renderer, shader.Effect())
		drawWithoutWaiting(s.t, s.device, s.renderer, s.request)
	}
}

// settle returns to one state, in which footprints can be compared.
func (s *soak) settle() footprint {
	s.reset()
	mustSetScene(s.t, s.renderer, s.scenes[0])
	for range 3 { // pipelines outlast two graphs
		mustSetEffects(s.t, s.renderer)
		mustRender(s.t, s.renderer, s.request)
	}
	return measureFootprint(s.t)
}

// lap draws the same seeded frames each time that it is called.
func (s *soak) lap(frames int) footprint {
	s.settle()
	s.Rand, s.loads = rand.New(rand.NewPCG(1, 1)), 0
	refusals := 0
	for frame := range frames {
		if s.step() {
			refusals++
		}
		drawWithoutWaiting(s.t, s.device, s.renderer, s.request)
		if s.t.Failed() {
			s.t.Fatalf("in frame %d of %+v, with %v", frame, s.request, setting.Args(s.settings, nil))
		}
	}
	if s.loads < len(s.models) {
		s.t.Errorf("only %d of the %d model files were drawn: draw more frames", s.loads, len(s.models))
	}
	now := s.settle()
	s.t.Logf("after %d frames, %d refusals and %d model files: %v", frames, refusals, s.loads, now)
	return now
}

func TestSoak(t *testing.T) {
	// As in a window. Each further thread would bring a C heap and a stack of its own.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	s := newSoak(t, gputest.Open(t))
	if *soakFrames < soakMeasuredFrom {
		s.lap(*soakFrames)
		return
	}
	// A driver keeps code for each new shader that it meets. The second lap brings none, so only a leak grows in it.
	warm := s.lap(*soakFrames / 2)
	if growth := s.lap(*soakFrames / 2).less(warm); max(growth.goHeap+growth.cHeap, growth.process) >= soakGrowth {
		t.Errorf("in the second lap, memory has grown by %v", growth)
	}
}
