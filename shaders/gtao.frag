#version 450
// Ground-truth ambient occlusion (GTAO) with a visibility bitmask.
//
// A plane through a pixel's own ray cuts a slice from its hemisphere, and shows in
// the picture as a line. Each depth along that line is taken as a rod that points
// away from the camera. The part of the rod within the hemisphere hides a range of
// angles, which is marked in a mask. Unlike a single horizon, a mask lets light
// pass behind thin things. The constants gave the least mean error against ray
// tracing, over several models, cameras and radii.

#include "grid.glsl"

layout(constant_id = 2) const int slices = 1;
layout(constant_id = 3) const int steps = 3; // along each half of a slice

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

// Half of a slice, in which x runs across the ray and y towards the eye.
struct Sweep {
    vec3 xAxis, yAxis; // in view space
    vec2 tangent;      // the surface's unit direction
    vec2 direction;    // in the picture, as pixels for each unit of x
};

// The shaded point, in the picture and in view space.
vec2 center;
vec3 origin;
float radius;
float bias; // a point less than this in front of the surface is rounding

// The bit of the sector that holds the direction to a point.
uint sectorBit(Sweep sweep, vec2 point) {
    float cosine = dot(point, sweep.tangent) * inversesqrt(dot(point, point) + 1e-36);
    return 1u << int(0.5 * sectors + stratum(9) - 0.5 * sectors * cosine);
}

// The sectors that the depth at a position in the picture hides.
uint sectorsHidden(Sweep sweep, vec2 position, float thickness) {
    vec3 offset = unproject(position, zFromStored(storedAt(position))) - origin;
    float x = dot(offset, sweep.xAxis), y = dot(offset, sweep.yAxis);
    float top = sqrt(abs(radius * radius - x * x));
    float bottom = max(x * (sweep.tangent.y / sweep.tangent.x), -top);
    float front = min(y - bias, top), back = max(y - thickness, bottom);
    // Even a thick rod may not start far outside the sphere, or silhouettes would have dark halos.
    bool hides = front > back && x < radius && y < top + settings.thickness * settings.radius;
    return (sectorBit(sweep, vec2(x, front)) - sectorBit(sweep, vec2(x, back))) * uint(hides);
}

uint march(Sweep sweep, float jitter, float thicknessScale) {
    // Steps that would leave the picture are spent inside it.
    vec2 edge = mix(vec2(0.5), camera.resolution - 0.5, greaterThan(sweep.direction, vec2(0.0)));
    vec2 room = abs(edge - center) / (abs(sweep.direction) + 1e-30);
    float last = min(radius, min(room.x, room.y));
    float first = min(1.5 / length(sweep.direction), last); // far enough to leave the pixel diagonally

    uint mask = 0u;
    for (int i = 0; i < steps; i++) {
        float share = (float(i) + jitter) / float(steps);
        float x = first + (last - first) * share * share; // near things fill more of the sky
        // Steps grow apart, and so each must stand for more of what lies between them.
        float thickness = thicknessScale * (settings.thickness * settings.radius + 2.4 / float(steps) * x);
        mask |= sectorsHidden(sweep, floor(center + x * sweep.direction) + 0.5, thickness);
    }
    return mask;
}

// Slices crowd together around the ray, so a sector counts by the sine of its
// angle from the ray. One sine serves eight sectors.
float weigh(uint mask, vec2 tangent) {
    float sum = 0.0;
    for (int i = 0; i < 4; i++) {
        float cosine = 1.0 - 2.0 * (8.0 * float(i) + 4.0) / sectors;
        float sine = abs(cosine * tangent.x - sqrt(1.0 - cosine * cosine) * tangent.y);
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
    // A march's last hit falls short of the sphere by part of a step.
    radius = settings.radius * (1.0 + 0.6 / float(steps));
    bias = zStep(stored) + 0.01 * pixelSizeAt(z); // the rasterizer rounds too
    vec3 normal = textureLod(normals, center / camera.resolution, 0.0).xyz, toEye = toCamera(origin);
    vec3 right = normalize(vec3(toEye.z, 0.0, -toEye.x)), above = cross(toEye, right);
    float facing = max(dot(normal, toEye), 1e-3);

    float hidden = 0.0;
    for (int slice = 0; slice < slices; slice++) {
        float angle = (float(slice) + stratum(1)) * pi / float(slices);
        vec3 xAxis = cos(angle) * right + sin(angle) * above;
        vec2 direction = (xAxis.xy + camera.perspective * origin.xy * xAxis.z / z) / (camera.pixelToView.xy * spreadAt(z));
        float lean = dot(normal, xAxis), weight = length(vec2(lean, facing)); // the normal's part in the slice
        // Pixels' centres lie a little off the slice. This y moves them onto it along
        // the surface, and not squarely, so that a plane never hides itself.
        vec3 yAxis = (normal - lean * xAxis) / facing;

        for (float side = 1.0; side >= -1.0; side -= 2.0) {
            Sweep sweep = Sweep(side * xAxis, yAxis, vec2(facing, -side * lean) / weight, side * direction);
            // Golden-ratio shifts keep each slice's steps between the others'.
            float jitter = fract(stratum(7) + 0.618 * float(slice));
            // Nothing says how thick things are, so the mean over many guesses errs least.
            float guess = fract(stratum(11) + 0.25 * side + 0.382 * float(slice));
            hidden += weight * weigh(march(sweep, jitter, mix(0.2, 1.8, guess)), sweep.tangent);
        }
    }
    // Steps miss what lies between them, and fewer steps miss more.
    visibility = max(1.0 - (1.0 + 0.45 / float(steps)) * hidden / float(slices), 0.0);
}
