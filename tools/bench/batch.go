//go:build linux

package main

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
	modelfile "github.com/depthlookup/depthlookup/scene/model"
)

const batchPoses, batchWidth, batchHeight = 100, 640, 480

// batch writes depth maps of many poses, and has Embree write the same ones.
func batch() (err error) {
	path := *batchModel
	if path == "" {
		if path, err = generate(70_000, ".ply"); err != nil {
			return err
		}
	}
	s, err := modelfile.Load(path)
	if err != nil {
		return err
	}
	frames, err := posesAround(s)
	if err != nil {
		return err
	}
	cameras, job, embree := scratch+"/cameras.json", scratch+"/job", scratch+"/depthmaps"
	_, _, err = run(nil, "sh", "-c", `cc -O2 -fopenmp -o "$0" tools/bench/embree/depthmaps.c -l"$(basename /usr/include/embree?)"`, embree)
	if err := cmp.Or(err, camerafile.Write(cameras, frames), writeEmbreeJob(job, s, frames)); err != nil {
		return err
	}
	all, err := alternate(
		wholeProcess(program, "render", path, "--cameras", cameras, "--depth-out", scratch+"/ours-%04d.npy"),
		wholeProcess(embree, job, scratch))
	if err != nil {
		return err
	}
	if err := requireSameMaps(scratch+"/ours-0007.npy", scratch+"/0007.npy"); err != nil {
		return err
	}
	report("Embree against us", "seconds", all[1], all[0])
	return nil
}

// posesAround returns cameras on a wavy ring around the scene, each with all of it in view.
func posesAround(s *scene.Scene) (frames []camerafile.Frame, err error) {
	camera, err := scene.Framing{}.Fit(s.Bounds(), float64(batchWidth)/batchHeight)
	distance := camera.Eye.Sub(camera.Target).Len()
	for i := range batchPoses {
		turn := 2 * math.Pi * float64(i) / batchPoses
		camera.Eye = camera.Target.Add(mgl64.Vec3{math.Sin(turn), 0.4 + 0.3*math.Sin(3*turn), math.Cos(turn)}.Normalize().Mul(distance))
		frames = append(frames, camerafile.Frame{View: scene.View{Camera: camera, Width: batchWidth, Height: batchHeight}, Image: "none.png"})
	}
	return frames, err
}

// writeEmbreeJob writes what embree/depthmaps.c reads.
func writeEmbreeJob(path string, s *scene.Scene, frames []camerafile.Frame) error {
	var corners, cameras []mgl32.Vec3
	for _, instance := range s.Instances {
		for corner := range instance.Mesh.Corners() {
			corners = append(corners, mgl32.TransformCoordinate(instance.Mesh.Positions[instance.Mesh.Index(corner)], instance.Transform))
		}
	}
	for _, f := range frames {
		first := f.View.Point(0.5, 0.5, 1)
		for _, v := range []mgl64.Vec3{f.View.Eye.Sub(s.Origin), first.Sub(f.View.Eye), f.View.Point(1.5, 0.5, 1).Sub(first), f.View.Point(0.5, 1.5, 1).Sub(first)} {
			cameras = append(cameras, vectors.Narrow(v))
		}
	}
	job, _ := binary.Append(nil, binary.NativeEndian, [4]int32{int32(len(corners) / 3), int32(len(frames)), batchWidth, batchHeight})
	job, err := binary.Append(job, binary.NativeEndian, slices.Concat(corners, cameras))
	return cmp.Or(err, os.WriteFile(path, job, 0o600))
}

// requireSameMaps makes sure that the two contenders did the same work.
func requireSameMaps(ours, theirs string) error {
	a, errA := depthfile.Read(ours, "")
	b, errB := depthfile.Read(theirs, "")
	if err := cmp.Or(errA, errB); err != nil {
		return err
	}
	var covered, wrong int
	for i := range b.Width * b.Height {
		x, y := i%b.Width, i/b.Width
		z := b.At(x, y)
		if z != 0 {
			covered++
		}
		if math.Abs(a.At(x, y)-z) > 1e-3*z {
			wrong++
		}
	}
	if 100*wrong >= covered {
		return fmt.Errorf("the maps differ at %d pixels, where Embree's covers %d", wrong, covered)
	}
	return nil
}
