#version 450
// Marks silhouettes, jumps in depth and creases, one pixel wide.
//
// Across a plane, stored depth changes by the same step from each pixel to the
// next, under any projection and at any angle. At a crease the step goes from one
// plane's to the other's. At a jump it lies outside both.

#include <depth.glsl>

layout(constant_id = 0) const int depthBits = 32;

layout(set = 0, binding = 2) uniform Thresholds {
    float jump;   // in pixel widths
    float cosine; // of the least angle that is a crease
};

layout(location = 0) out float edge;

bool isOutside(ivec2 pixel) { return pixel != clampPixel(pixel); }

// The four steps between five pixels in a line, positive away from the camera.
// Beyond the picture, the surface is taken to carry straight on.
vec4 stepsAlong(ivec2 axis, float center, inout bool seesBackground) {
    ivec2 p = thisPixel;
    float before = storedDepth(p - axis), after = storedDepth(p + axis);
    seesBackground = seesBackground || before == camera.background || after == camera.background;
    vec4 steps = vec4(before, center, after, storedDepth(p + 2 * axis)) - vec4(storedDepth(p - 2 * axis), before, center, after);
    if (isOutside(p - axis)) steps[1] = steps[2];
    if (isOutside(p + axis)) steps[2] = steps[1];
    if (isOutside(p - 2 * axis)) steps[0] = steps[1];
    if (isOutside(p + 2 * axis)) steps[3] = steps[2];
    return camera.background == 0.0 ? -steps : steps;
}

// The step of the surface under the pixel: that of its straighter side.
float ownStep(vec4 steps) { return abs(steps[1] - steps[0]) < abs(steps[3] - steps[2]) ? steps[1] : steps[2]; }

// Takes off a difference as much as rounding could explain.
float beyond(float noise, float difference) { return difference - clamp(difference, -noise, noise); }

// How far the middle of three steps lies outside the other two.
float excess(vec3 steps) { return steps.y - clamp(steps.y, min(steps.x, steps.z), max(steps.x, steps.z)); }

// steps are in pixel widths of z. right and across are the way to the next pixel on each axis:
// at a constant z for this axis, and along the surface for the other.
bool isEdge(vec4 steps, float noise, vec3 right, vec3 across, vec3 ray) {
    float behind = beyond(noise, excess(steps.xyz)), ahead = beyond(noise, excess(steps.yzw));
    if (max(-behind, ahead) > jump) return true; // the nearer surface owns the line
    if (max(behind, -ahead) > jump) return false;

    vec3 bends = abs(steps.yzw - steps.xyz);
    if (bends.y <= bends.x || bends.y < bends.z) return false; // a neighbour is closer to the crease
    float turn = beyond(noise, steps[3] - steps[0]), middle = 0.5 * (steps[0] + steps[3]);
    vec3 first = cross(right + (middle - 0.5 * turn) * ray, across), second = cross(right + (middle + 0.5 * turn) * ray, across);
    return dot(first, second) < cosine * length(first) * length(second);
}

void main() {
    edge = 0.0;
    float center = storedDepth(thisPixel);
    if (center == camera.background) return;
    float z = zFromStored(center), toWidths = zPerStored(z) / pixelSizeAt(z);
    bool silhouette = false;
    vec4 inRow = stepsAlong(ivec2(1, 0), center, silhouette) * toWidths;
    vec4 inColumn = stepsAlong(ivec2(0, 1), center, silhouette) * toWidths;
    vec2 slope = vec2(ownStep(inRow), ownStep(inColumn));

    // A difference of two steps holds four roundings: to the format, and of the
    // rasteriser's floats. Snapping vertices to its grid, as coarse as a sixteenth of a pixel, adds a share of the slope.
    float quantum = (depthBits == 32 ? 0.0 : exp2(-float(depthBits))) + center * exp2(-22.0);
    float noise = 2.0 * quantum * toWidths + (abs(slope.x) + abs(slope.y)) / 16.0;

    vec3 ray = unproject(gl_FragCoord.xy, 1.0) - unproject(gl_FragCoord.xy, 0.0);
    vec3 right = vec3(-camera.pixelToView.x / camera.pixelToView.y, 0.0, 0.0), down = vec3(0.0, -1.0, 0.0);
    edge = float(silhouette || isEdge(inRow, noise, right, down + slope.y * ray, ray) ||
                 isEdge(inColumn, noise, down, right + slope.x * ray, ray));
}
