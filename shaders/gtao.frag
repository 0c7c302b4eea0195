#version 450
// Ground-truth ambient occlusion (GTAO) with a visibility bitmask.
//
// A plane through a pixel's own ray cuts a slice from its hemisphere, and shows in
// the picture as a line. Each depth along that line is taken as a rod that points
// away from the camera. The part of the rod within the radius hides a range of
// angles, which is marked in a mask. Unlike a single horizon, a mask lets light
// pass behind thin things. The constants are those with the least mean error
// against ray tracing, over several models, cameras and radii.

#include "grid.glsl"

layout(constant_id = 2) const int slices = 1;
layout(constant_id = 3) const int steps = 4; // along each half of a slice

layout(set = 0, binding = 2) uniform sampler2D normals;
layout(set = 0, binding = 3) uniform Settings {
    float radius;
    float thickness; // in radii
} settings;

layout(location = 0) out float visibility;

const float pi = 3.14159265;
// Even steps in the cosine of the angle from the surface, which is cosine weighting.
// There are 31 because a shift by 32 is undefined.
const float sectors = 31.0;

// Half of a slice. Its coordinates are along the surface and up from it.
struct Sweep {
    vec3 along, up; // those axes in view space; up is scaled so that the tangent plane is exactly 0
    vec2 toEye;     // in the sweep's coordinates
    vec2 direction; // in the picture, as pixels for each model unit across the ray
};

// The shaded point, in the picture and in view space.
vec2 center;
vec3 origin;
// Less height than this above the surface is rounding.
float bias;

// The sectors between the surface and the direction to a point.
uint sectorsBelow(vec2 point) {
    float cosine = mix(1.0, point.x * inversesqrt(dot(point, point)), point.y > 0.0);
    return (1u << int(0.5 * sectors + stratum(9) - 0.5 * sectors * cosine)) - 1u;
}

// The sectors that the depth at a position in the picture hides.
uint sectorsHidden(Sweep sweep, vec2 position, float thickness) {
    vec3 offset = unproject(position, zFromStored(storedAt(position))) - origin;
    vec2 point = vec2(dot(offset, sweep.along), dot(offset, sweep.up) - bias);
    float nearer = dot(point, sweep.toEye), across = dot(point, vec2(sweep.toEye.y, -sweep.toEye.x));
    // Where the rod enters and leaves the sphere, as distances behind the point.
    float halfChord = sqrt(max(settings.radius * settings.radius - across * across, 0.0));
    float enters = max(nearer - halfChord, 0.0), leaves = min(nearer + halfChord, thickness);
    uint hidden = sectorsBelow(point - enters * sweep.toEye) ^ sectorsBelow(point - leaves * sweep.toEye);
    // Even a thick rod may not start far outside the sphere, or silhouettes would have dark halos.
    return hidden * uint(enters < min(leaves, settings.thickness * settings.radius));
}

uint march(Sweep sweep, float jitter, float thicknessScale) {
    // Steps that would leave the picture are spent inside it.
    vec2 edge = mix(vec2(0.5), camera.resolution - 0.5, greaterThan(sweep.direction, vec2(0.0)));
    vec2 room = abs(edge - center) / max(abs(sweep.direction), 1e-30);
    float last = min(settings.radius, min(room.x, room.y));
    float first = min(1.4 / length(sweep.direction), last); // far enough to leave the pixel diagonally

    uint mask = 0u;
    for (int i = 0; i < steps; i++) {
        float share = (float(i) + jitter) / float(steps);
        float across = mix(first, last, share * share); // near things fill more of the sky
        // Steps grow apart, and so each must stand for more of what lies between them.
        float thickness = thicknessScale * (settings.thickness * settings.radius + 0.6 * across);
        mask |= sectorsHidden(sweep, floor(center + across * sweep.direction) + 0.5, thickness);
    }
    return mask;
}

// Slices crowd together around the ray, so a sector counts by the sine of its
// angle from the ray. One sine serves eight sectors.
float weigh(uint mask, vec2 toEye) {
    float sum = 0.0;
    for (int i = 0; i < 4; i++) {
        float cosine = 1.0 - 2.0 * (8.0 * float(i) + 4.0) / sectors;
        float sine = abs(cosine * toEye.y - sqrt(1.0 - cosine * cosine) * toEye.x);
        sum += sine * float(bitCount(mask & 0xFFu << 8 * i));
    }
    return sum * 2.0 / sectors;
}

void main() {
    visibility = 1.0;
    center = vec2(thisCell * stride) + 0.5;
    float stored = storedAt(center), z = zFromStored(stored);
    if (stored == camera.background) return;
    origin = unproject(center, z);
    bias = zStep(stored) + 0.01 * pixelSizeAt(z); // the rasterizer rounds too
    vec3 normal = texelFetch(normals, thisCell * stride, 0).xyz, toEye = toCamera(origin);
    vec3 right = normalize(vec3(toEye.z, 0.0, -toEye.x)), above = cross(toEye, right);

    float hidden = 0.0;
    for (int slice = 0; slice < slices; slice++) {
        float angle = (float(slice) + stratum(1)) * pi / float(slices);
        vec3 across = cos(angle) * right + sin(angle) * above;
        vec2 direction = (across.xy + camera.perspective * origin.xy * across.z / z) / (camera.pixelToView.xy * spreadAt(z));
        vec2 inSlice = vec2(dot(normal, across), max(dot(normal, toEye), 1e-3)); // the normal's part in the slice
        float weight = length(inSlice);
        inSlice /= weight;

        for (float side = 1.0; side >= -1.0; side -= 2.0) {
            Sweep sweep = Sweep(side * (inSlice.y * across - inSlice.x * toEye), normal / weight,
                                vec2(-side * inSlice.x, inSlice.y), side * direction);
            // Golden-ratio shifts keep slices apart.
            float jitter = fract(stratum(7) + 0.618 * float(slice));
            // Nothing says how thick things are, so the mean over many guesses errs least.
            float guess = fract(stratum(11) + 0.25 * side + 0.382 * float(slice));
            hidden += weight * weigh(march(sweep, jitter, mix(0.2, 1.8, guess)), sweep.toEye);
        }
    }
    // Steps miss what lies between them, and fewer steps miss more.
    visibility = max(1.0 - (1.0 + 0.5 / float(steps)) * hidden / float(slices), 0.0);
}
