#version 450
// View-space normals from depth.
//
// Across a plane, stored depth changes by the same amount from each pixel to the
// next, under any projection. So on each axis, the side whose two neighbours
// best predict this pixel is the side that lies on its surface. The idea is
// Yuwen Wu's, from "Accurate Normal Reconstruction from Depth Buffer".

#include <depth.glsl>

layout(location = 0) out vec4 normal;

const float unusable = 1e30;

// How far the line through two neighbours misses the centre.
float miss(ivec2 pixel, ivec2 side, float center, float first) {
    if (pixel + side != clampPixel(pixel + side) || first == camera.background) return unusable;
    return abs((first - center) - (storedDepth(pixel + 2 * side) - first));
}

// The surface's direction towards the next pixel along an axis.
vec3 tangent(ivec2 pixel, ivec2 axis, float center, vec3 position) {
    float before = storedDepth(pixel - axis), after = storedDepth(pixel + axis);
    float missBefore = miss(pixel, -axis, center, before), missAfter = miss(pixel, axis, center, after);
    if (min(missBefore, missAfter) == unusable) before = after = center; // a lone pixel faces the camera
    vec2 middle = vec2(pixel) + 0.5;
    vec3 back = position - unproject(middle - vec2(axis), zFromStored(before));
    vec3 ahead = unproject(middle + vec2(axis), zFromStored(after)) - position;
    return normalize(missBefore < missAfter ? back : ahead);
}

void main() {
    float center = storedDepth(thisPixel);
    if (center == camera.background) {
        normal = vec4(0.0);
        return;
    }
    vec3 position = unproject(gl_FragCoord.xy, zFromStored(center));
    vec3 n = cross(tangent(thisPixel, ivec2(0, 1), center, position), tangent(thisPixel, ivec2(1, 0), center, position));
    normal = vec4(dot(n, n) > 1e-20 ? normalize(n) : toCamera(position), 0.0);
}
