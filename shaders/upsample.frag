#version 450
// Doubles a map's size, taking each pixel from the nearest cells that lie on its surface.

#include "grid.glsl"

layout(set = 0, binding = 2) uniform sampler2D normals;
layout(set = 0, binding = 3) uniform sampler2D source;

layout(location = 0) out float result;

void main() {
    result = 1.0;
    float stored = storedDepth(thisPixel);
    if (stored == camera.background) return;
    vec3 position = viewPosition(thisPixel), normal = texelFetch(normals, thisPixel, 0).xyz;
    float tolerance = pixelSizeAt(-position.z) + 2.0 * zStep(stored); // as far as a curve leaves its plane in a pixel

    float sum = 0.0, total = 0.0;
    for (int i = 0; i < 4; i++) {
        // A cell stands for an even pixel. So on each axis an even pixel takes its
        // own cell twice, and an odd one takes those on either side.
        ivec2 cell = min((thisPixel + ivec2(i & 1, i >> 1)) / 2, textureSize(source, 0) - 1);
        float miss = dot(viewPosition(2 * cell) - position, normal);
        // A sliver that no cell saw takes after the cells that are nearest its plane.
        float weight = fit(miss, tolerance) + 0.01 / (1.0 + min(abs(miss) / tolerance, 1e6));
        sum += weight * texelFetch(source, cell, 0).r;
        total += weight;
    }
    result = sum / total;
}
