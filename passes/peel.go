package passes

import (
	"fmt"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/shaders"
)

// Layers peels the scene, and returns a texture for each of its first count
// surfaces, named NAME-0, NAME-1 and so on. A texel holds z in model units, or
// 1e18 if the pixel has no such surface. Each layer costs one draw of the scene.
func Layers(g *graph.Graph, name string, meshes *Meshes, shot *Shot, count int) []graph.Texture {
	return peelLayers(g, name, meshes, shot, count, 1)
}

func peelLayers(g *graph.Graph, name string, meshes *Meshes, shot *Shot, count, samples int) []graph.Texture {
	layers := make([]graph.Texture, count)
	var inFront graph.Texture
	for i := range layers {
		name := fmt.Sprintf("%s-%d", name, i)
		layers[i] = g.NewTexture(name, graph.TextureDesc{Format: gpu.R32F, Samples: samples})
		depth := g.NewTexture(name+"-depth", graph.TextureDesc{Format: finestDepthFormat(g, meshes), Samples: samples})
		look := style{fragment: peeledShader("layer.frag", inFront), depth: gpu.DepthState{Compare: gpu.Greater, Write: true}, backFaces: true}
		// Reversed Z tells close surfaces apart best, whatever the user's own depth buffer does.
		reversed := new(Shot)
		g.Draw(name, func(c *graph.Context) {
			*reversed = *shot
			reversed.ReverseZ = true
			meshes.draw(c, reversed, look)
		}, behindLayer(meshes, shot, inFront), graph.ClearColor(layers[i], [4]float32{farthest}), graph.ClearDepth(depth, 0))
		inFront = layers[i]
	}
	return layers
}

// peeledShader returns the variant of a shader that keeps only what is behind a
// layer. With the zero Texture it keeps everything.
func peeledShader(name string, inFront graph.Texture) *gpu.Shader {
	switch {
	case inFront == graph.Texture{}:
		return shaders.Builtin(name)
	case inFront.Samples() > 1:
		return shaders.Builtin(name + ".peeled_multisampled")
	}
	return shaders.Builtin(name + ".peeled")
}

// behindLayer binds what peel.glsl declares.
func behindLayer(meshes *Meshes, shot *Shot, inFront graph.Texture) graph.Use {
	if inFront == (graph.Texture{}) {
		return surfaceView(meshes, shot)
	}
	return graph.Uses(surfaceView(meshes, shot), graph.Sample(inFront))
}

type surfaceViewBlock struct {
	ToView                               mgl32.Mat4
	Perspective, SceneRadius, VertexGrid float32
}

// surfaceView binds what surface_view.glsl declares.
func surfaceView(meshes *Meshes, shot *Shot) graph.Use {
	return graph.UniformFrom(func() surfaceViewBlock {
		return surfaceViewBlock{
			ToView:      vectors.NarrowMatrix(mgl64.Mat3FromRows(shot.Axes()).Mat4().Mul4(shot.Scene.Pose(shot.Time))),
			Perspective: float32(constant(shot.Ortho == 0)),
			SceneRadius: float32(shot.Bounds.Radius()),
			VertexGrid:  float32(meshes.device.Adapter().VertexGrid()),
		}
	})
}

// finestDepthFormat returns the device's most precise depth format. A graph that
// is only being described has no meshes, and so no device to ask.
func finestDepthFormat(g *graph.Graph, meshes *Meshes) gpu.Format {
	if meshes == nil {
		return gpu.D32
	}
	format, err := meshes.device.Adapter().DepthFormat(0, false)
	if err != nil {
		g.Fail(err)
		return gpu.D16
	}
	return format
}
