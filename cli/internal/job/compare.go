package job

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/depthlookup/depthlookup/cli/internal/plot"
	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/render"
)

// A Comparison says how a map is scored against ray tracing.
type Comparison struct {
	Picture   string  `flag:"output" placeholder:"FILE.png" help:"write the result, the reference and the error side by side"`
	Reference string  `flag:"reference-out" placeholder:"FILE" help:"write the traced map as .npy, .exr or 16-bit .png"`
	PNGScale  float64 `flag:"png-scale" needs:"png" above:"0" help:"16-bit steps to a model unit in a depth PNG"`
	Plot      string  `flag:"plot" placeholder:"FILE.svg|png" help:"draw each version's error against its time"`
	Rays      int     `flag:"rays" needs:"rays" min:"1" max:"65536" help:"the reference's rays a pixel, for AO and soft shadows"`
	Orbit     bool    `flag:"orbit" help:"turn the camera 0.5° between frames, and measure flicker; --frames is then 8 unless it is given"`
	// Sweeps are the axes of a grid. The last one changes fastest.
	Sweeps []Sweep
}

// DefaultComparison has enough rays to keep the reference's own noise under 0.01.
func DefaultComparison() Comparison { return Comparison{Rays: 256, PNGScale: 1000} }

// A scorer scores several versions of a job with one renderer.
type scorer struct {
	*Job
	Comparison
	device *gpu.Device
	r      *render.Renderer

	// own has the job itself, or each point of its sweeps. against has a version for each --against.
	own, against []*version
	// best is the one of own with the least error. It alone keeps its maps.
	best *version

	tracer  render.ReferenceTracer
	answers map[render.ReferenceKey]*render.Reference
	// notices are those that have been printed, so that a sweep gives each once.
	notices []string
}

// Compare scores the view against ray tracing.
func (j *Job) Compare(ctx context.Context, c Comparison) error {
	if view := j.Settings.Picture.View; view.Given {
		if err := render.CheckTraceable(view.Value, render.Maps(j.Effects...)); err != nil {
			return err
		}
	}
	if err := c.checkNames(); err != nil {
		return err
	}
	if err := j.UseFirstPose(); err != nil {
		return err
	}
	if j.image != nil {
		return render.ErrNothingToTrace
	}
	return j.withRenderer(ctx, func(device *gpu.Device, r *render.Renderer) error {
		s := &scorer{Job: j, Comparison: c, device: device, r: r}
		if err := s.plan(ctx); err != nil {
			return err
		}
		if err := c.checkPaths(j.inputs); err != nil {
			return err
		}
		if err := s.scoreAll(ctx); err != nil {
			return err
		}
		if err := s.print(); err != nil {
			return err
		}
		return s.writeFiles()
	})
}

func (s *scorer) versions() []*version { return slices.Concat(s.own, s.against) }

func (c *Comparison) checkNames() error {
	if c.Reference != "" {
		if err := depthfile.CheckName(c.Reference); err != nil {
			return usage("--reference-out: %w", err)
		}
	}
	if c.Plot != "" {
		if err := plot.CheckName(c.Plot); err != nil {
			return usage("--plot: %w", err)
		}
	}
	if c.Picture != "" {
		return checkPictureName(c.Picture)
	}
	return nil
}

// checkPaths refuses a file that cannot be written, is an input, or is named twice.
func (c *Comparison) checkPaths(inputs []string) error {
	flagOf := map[string]string{}
	for _, file := range [...]struct{ flag, path string }{{"output", c.Picture}, {"reference-out", c.Reference}, {"plot", c.Plot}} {
		if file.path == "" {
			continue
		}
		key, err := filepath.Abs(file.path)
		if err != nil {
			return err
		}
		if other, taken := flagOf[key]; taken {
			return usage("--%s and --%s both write %s: give each its own name", other, file.flag, file.path)
		}
		flagOf[key] = file.flag
		if err := outfile.Check(file.path, inputs); err != nil {
			return err
		}
	}
	return nil
}

func (s *scorer) writeFiles() error {
	best := s.best
	if s.Reference != "" {
		warning, err := depthfile.Writer{PNGScale: s.PNGScale}.Write(s.Reference, best.maps.answer.Want, best.kind)
		if err != nil {
			return err
		}
		if warning != "" {
			s.warn(warning)
		}
	}
	if s.Picture != "" {
		if err := depthfile.WritePicture(s.Picture, sideBySide(best.maps, best.kind, s.r.Result().Shot.Subject().Radius())); err != nil {
			return err
		}
	}
	if s.Plot != "" {
		return s.chart().Write(s.Plot)
	}
	return nil
}
