#version 450
// View-space normals from depth.
//
// Across a plane, stored depth changes by the same amount from each pixel to the
// next, under any projection. So on each axis, the side whose two neighbours
// best predict this pixel is the side that lies on its surface. The idea is
// Yuwen Wu's, from "Accurate Normal Reconstruction from Depth Buffer".

#include "grid.glsl"

layout(location = 0) out vec4 normal;

const float unusable = 1e6; // stored depth misses by 2 at most

// The change in stored depth over an offset, seen from one side, and how far the
// line through that side's two neighbours misses the centre.
vec2 changeAndMiss(vec2 offset, float center) {
    vec2 position = gl_FragCoord.xy + offset;
    float first = storedAt(position), second = storedAt(position + offset);
    bool usable = position == clamp(position, vec2(0.0), camera.resolution) && first != camera.background;
    return mix(vec2(0.0, unusable), vec2(first - center, abs((first - center) - (second - first))), bvec2(usable));
}

// The change in stored depth over an offset, along the surface. It is 0 for a
// lone pixel, which then faces the camera.
float change(vec2 offset, float center, float tolerance) {
    vec2 back = changeAndMiss(-offset, center), ahead = changeAndMiss(offset, center);
    // Sides that fit about equally are averaged, which is the better estimate on a curve.
    float lean = (back.y - ahead.y) / (min(back.y, ahead.y) + tolerance);
    float best = mix(-back.x, ahead.x, clamp(0.5 + 0.5 * lean, 0.0, 1.0));
    // A change of several pixels that the next neighbour does not carry on is a jump to another surface.
    return best * float(min(back.y, ahead.y) < 0.7 * abs(best) + 100.0 * tolerance);
}

void main() {
    float center = storedAt(gl_FragCoord.xy), z = zFromStored(center);
    float pixel = pixelSizeAt(z) / zPerStored(z); // a pixel's size as a change in stored depth
    // Coarse depth turns a slope into terraces, so look far enough to cross five.
    float reach = clamp(floor(5.0 * storedStep(center) / pixel), 1.0, 32.0);
    // Misses this small say nothing: the surface is all but flat, or depth is rounded.
    float tolerance = 0.03 * pixel + 4.0 * storedStep(center);
    vec2 slope = vec2(change(vec2(reach, 0.0), center, tolerance), change(vec2(0.0, reach), center, tolerance)) / reach;

    // z's rate of change along x and y of view space, at this z. Stored depth grows towards the background's.
    slope *= sign(camera.background - 0.5) * zPerStored(z) / (camera.pixelToView.xy * spreadAt(z));
    vec2 ray = camera.perspective * unproject(gl_FragCoord.xy, 1.0).xy;
    normal = center == camera.background ? vec4(0.0) : vec4(normalize(vec3(slope, 1.0 + dot(slope, ray))), 0.0);
}
