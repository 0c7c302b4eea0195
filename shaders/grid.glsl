// What the passes of normals and ambient occlusion share. Each draws a grid whose
// cells stand for every stride-th pixel of the picture, so half resolution needs
// no smaller copy of depth or normals.

#include <depth.glsl>

layout(constant_id = 0) const int depthBits = 32;
layout(constant_id = 1) const int stride = 1;

#define thisCell ivec2(gl_FragCoord.xy)

// Stored depth at a position in the picture. The sampler clamps, which is
// cheaper than storedDepth's doing so.
float storedAt(vec2 position) { return textureLod(depthTexture, position / camera.resolution, 0.0).r; }

// About the smallest change that the depth format can hold, at a stored value.
float storedStep(float stored) { return depthBits == 32 ? stored * exp2(-23.0) : exp2(-float(depthBits)); }

// The same in model units.
float zStep(float stored) { return storedStep(stored) * zPerStored(zFromStored(stored)); }

// How well a neighbour fits a cell's surface, from 1 to 0, by how far it misses
// the surface's plane. Half the tolerance costs nothing, which lets curves through.
float fit(float miss, float tolerance) { return clamp(2.0 - 2.0 * abs(miss) / tolerance, 0.0, 1.0); }

// One of 16 evenly spaced numbers between 0 and 1. Every block of 4x4 cells has
// each once, so the denoiser's mean is a stratified estimate. Different odd
// multipliers deal them in different orders.
float stratum(int multiplier) {
    int x = thisCell.x ^ thisCell.y, y = thisCell.y;
    int bayer = (x & 1) << 3 | (y & 1) << 2 | (x & 2) | (y & 2) >> 1;
    return (float(bayer * multiplier & 15) + 0.5) / 16.0;
}
