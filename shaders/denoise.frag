#version 450
// One axis of a blur that keeps to the surface under each cell.
//
// Across a plane, stored depth changes evenly from cell to cell. A neighbour
// counts if it lies on the line that the depths on one side or the other make.
//
// The variant GENTLE is for a map that is nearly right already. There a neighbour
// must also have about the same normal, and a value that only noise sets apart.
#pragma variant(GENTLE)

#include "grid.glsl"

layout(constant_id = 2) const bool vertical = false;

layout(set = 0, binding = 2) uniform sampler2D source;

layout(location = 0) out float result;

// The two ends are four cells apart, and so share one phase of a 4x4 pattern.
const float weights[5] = {0.5, 1.0, 1.0, 1.0, 0.5};

#ifdef GENTLE
layout(constant_id = 3) const int rays = 32; // behind each value

layout(set = 0, binding = 3) uniform sampler2D normals;

vec3 normalAt(vec2 offset) { return textureLod(normals, ((gl_FragCoord.xy + offset - 0.5) * float(stride) + 0.5) / camera.resolution, 0.0).xyz; }

// How far a neighbour is like this cell, from 1 to 0. It is 0 if the normals are
// 14 degrees apart, or if the values differ by five of the rays.
float likeness(vec2 offset, float difference) {
    return clamp((dot(normalAt(vec2(0.0)), normalAt(offset)) - 0.97) / 0.03, 0.0, 1.0) * fit(difference, 5.0 / float(rays));
}
#else
float likeness(vec2 offset, float difference) { return 1.0; }
#endif

void main() {
    vec2 cells = ceil(camera.resolution / float(stride)), axis = vertical ? vec2(0.0, 1.0) : vec2(1.0, 0.0);
    float stored[5], value[5];
    for (int i = 0; i < 5; i++) {
        vec2 cell = gl_FragCoord.xy + float(i - 2) * axis;
        stored[i] = storedAt((cell - 0.5) * float(stride) + 0.5);
        value[i] = textureLod(source, cell / cells, 0.0).r;
    }

    float center = stored[2], z = zFromStored(center);
    float before = center - stored[1], after = stored[3] - center;
    float missBefore = abs(stored[1] - stored[0] - before), missAfter = abs(stored[4] - stored[3] - after);
    float slope = missBefore < missAfter ? before : after;
    // A slope that the next cell does not carry on is a jump to another surface.
    slope *= float(min(missBefore, missAfter) < 0.9 * abs(slope));
    // Room for a curve, seen squarely and aslant, and for the rounding of three depths.
    float tolerance = 1.7 * float(stride) * pixelSizeAt(z) / zPerStored(z) + abs(slope) + 6.0 * storedStep(center);

    float sum = value[2], total = 1.0;
    for (int i = 0; i < 5; i++) {
        if (i == 2) continue;
        float weight = weights[i] * fit(stored[i] - center - float(i - 2) * slope, tolerance) * likeness(float(i - 2) * axis, value[i] - value[2]);
        bool counts = weight > 0.0 && stored[i] != camera.background;
        sum += mix(0.0, weight * value[i], counts); // a NaN on another surface stays there
        total += mix(0.0, weight, counts);
    }
    result = center == camera.background ? value[2] : sum / total;
}
