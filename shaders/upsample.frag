#version 450
// Doubles a map's size, taking each pixel from the nearest cells that lie on its surface.

#include "grid.glsl"

layout(set = 0, binding = 2) uniform sampler2D normals;
layout(set = 0, binding = 3) uniform sampler2D source;

layout(location = 0) out float result;

// The pixel's surface, in view space.
vec3 origin, normal;
float tolerance;

// A cell's value times its weight, and the weight.
vec2 weighed(vec2 cell) {
    vec2 cells = ceil(camera.resolution / 2.0);
    cell = min(cell, cells - 1.0);
    vec2 position = 2.0 * cell + 0.5;
    float miss = dot(unproject(position, zFromStored(storedAt(position))) - origin, normal);
    // A sliver that no cell saw takes after the cells that are nearest its plane.
    float weight = fit(miss, tolerance) + 0.01 / (1.0 + min(abs(miss) / tolerance, 1e6));
    return weight * vec2(textureLod(source, (cell + 0.5) / cells, 0.0).r, 1.0);
}

void main() {
    result = 1.0;
    float stored = storedAt(gl_FragCoord.xy), z = zFromStored(stored);
    if (stored == camera.background) return;
    origin = unproject(gl_FragCoord.xy, z);
    normal = textureLod(normals, gl_FragCoord.xy / camera.resolution, 0.0).xyz;
    tolerance = pixelSizeAt(z) + 2.0 * zStep(stored); // as far as a curve leaves its plane in a pixel

    // A cell stands for an even pixel. So on each axis an even pixel takes its
    // own cell twice, and an odd one takes those on either side.
    vec2 low = floor(gl_FragCoord.xy / 2.0), high = floor(gl_FragCoord.xy / 2.0 + 0.5);
    vec2 sum = weighed(low) + weighed(vec2(high.x, low.y)) + weighed(vec2(low.x, high.y)) + weighed(high);
    result = sum.x / sum.y;
}
