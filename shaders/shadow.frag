#version 450
// How much of the sun each pixel sees.

#include <depth.glsl>
#define SHADOW_BINDING 3
#include <shadow.glsl>

const int filterHard = 0, filterPCF = 1, filterPCSS = 2;
layout(constant_id = 0) const int shadowFilter = filterPCF;

layout(set = 0, binding = 2) uniform sampler2D normals;
layout(set = 0, binding = 6) uniform Shadow {
    vec2 storedError;   // of the camera's depth: a fixed part, and a share of the value
    float normalBias;   // texels
    float sunTangent;   // of the sun's angular radius
    float widestRadius; // texels
} settings;

layout(location = 0) out float visible;

// A point to be shaded, in one cascade.
struct Receiver {
    int cascade;
    vec3 coord;
    vec2 slope; // its plane's change in depth over a texel
};

// The receiver's plane, some texels away. Only the side that rises towards the
// sun is followed: on the other, a surface that curves up would shadow itself.
vec3 tap(Receiver r, vec2 texels) { return r.coord + vec3(texels / shadowMapSize(), min(dot(r.slope, texels), 0.0)); }

float hard(Receiver r) {
    vec2 center = (floor(r.coord.xy * shadowMapSize()) + 0.5) / shadowMapSize();
    return step(0.5, shadowCompare(vec3(center, r.coord.z), r.cascade));
}

// Nine blended comparisons, weighted 1 2 1 each way, make a smooth kernel four texels wide.
float pcf(Receiver r) {
    float sum = 0.0;
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            sum += float((2 - abs(x)) * (2 - abs(y))) * shadowCompare(tap(r, vec2(x, y)), r.cascade);
        }
    }
    return sum / 16.0;
}

// Turning by the golden angle from each tap to the next spreads any number of them evenly.
const mat2 goldenTurn = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689);
const int searchTaps = 24, filterTaps = 48;
// A disc this many texels in radius blurs about as much as pcf does, and hides the texels' steps.
const float narrowestRadius = 1.4;

// Percentage-closer soft shadows, after Fernando: find how far off the blockers
// are, then filter over the disc that the sun covers at that distance.
float pcss(Receiver r) {
    float radiusPerDepth = settings.sunTangent * shadowDepthRange() / shadowTexelSize(r.cascade);
    float reach = clamp(r.coord.z * radiusPerDepth, narrowestRadius, settings.widestRadius);
    // Each pixel starts its spiral at another angle, which turns bands into fine grain.
    // The factors are those of the R2 sequence, which keeps neighbours' angles far apart.
    float angle = 6.2831853 * fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
    vec2 direction = vec2(cos(angle), sin(angle));

    float radii = 0.0, blockers = 0.0;
    for (int i = 0; i < searchTaps; i++, direction *= goldenTurn) {
        float along = float(i) / float(searchTaps - 1);
        float offset = reach * along * along; // crowded at the centre, where near and thin blockers are
        vec3 at = tap(r, offset * direction);
        float radius = (at.z - shadowDepth(at.xy, r.cascade)) * radiusPerDepth;
        float blocks = float(radius > 0.5 * offset); // what is far outside the sun's cone is no blocker
        radii += blocks * radius;
        blockers += blocks;
    }

    float radius = clamp(radii / max(blockers, 1.0), narrowestRadius, settings.widestRadius), sum = 0.0;
    for (int i = 0; i < filterTaps; i++, direction *= goldenTurn) {
        sum += shadowCompare(tap(r, radius * sqrt((float(i) + 0.5) / float(filterTaps)) * direction), r.cascade);
    }
    return sum / float(filterTaps);
}

// A plane that the sun grazes more closely than this cosine is followed no more steeply.
const float leastFacing = 0.1;

// normal is zero where it is unknown.
float sunlight(vec3 position, vec3 normal, int cascade) {
    float texel = shadowTexelSize(cascade);
    mat3 axes = mat3(cascades.fromView[cascade]);
    vec3 n = axes * normal * vec3(vec2(texel * shadowMapSize()), shadowDepthRange()); // at unit length again
    vec2 slope = n.xy / max(-n.z, leastFacing) * texel / shadowDepthRange();
    Receiver r = Receiver(cascade, shadowCoord(position + normal * settings.normalBias * texel, cascade), slope);
    return shadowFilter == filterHard ? hard(r) : shadowFilter == filterPCF ? pcf(r) : pcss(r);
}

// How far a plane is from the surface two pixels along an axis. A smooth curve is near it on
// both sides. One side alone may be near by chance, and must be six times as near to count the same.
float offPlane(vec3 position, vec3 normal, ivec2 axis) {
    vec3 before = unproject(gl_FragCoord.xy - vec2(2 * axis), linearDepth(thisPixel - 2 * axis));
    vec3 after = unproject(gl_FragCoord.xy + vec2(2 * axis), linearDepth(thisPixel + 2 * axis));
    float one = abs(dot(before - position, normal)), other = abs(dot(after - position, normal));
    return min(max(one, other), 6.0 * min(one, other));
}

// How far a normal's plane misses the surface around it, in pixels: by little on a smooth
// curve, and by a whole pixel across a silhouette. Rounding can tilt a plane unseen, so it counts too.
float missOf(vec3 normal, vec3 position, float zError) {
    float miss = max(offPlane(position, normal, ivec2(1, 0)), offPlane(position, normal, ivec2(0, 1)));
    return (miss + 0.5 * zError * abs(normal.z)) / pixelSizeAt(-position.z);
}

// The misses up to which a normal is wholly believed, guides the taps, and counts at all. Against
// ray tracing, more leaves dark specks on fine ribs, and less lets light creep round curves.
const float sureMiss = 0.02, guidingMiss = 0.25, uselessMiss = 0.6;

// The chance that a surface faces the sun. A plain yes or no would flip from pixel
// to pixel where a curve turns away.
float facesSun(vec3 normal, float miss) {
    float tilt = 0.5 * miss + 1e-4; // in radians, since the miss is over two pixels; never 0, for smoothstep
    float chance = smoothstep(-tilt, tilt, dot(normal, mat3(camera.worldToView) * camera.toLight));
    return mix(chance, 1.0, smoothstep(sureMiss, uselessMiss, miss));
}

void main() {
    float stored = storedDepth(thisPixel);
    if (stored == camera.background) {
        visible = 1.0;
        return;
    }
    float z = zFromStored(stored), zError = (settings.storedError.x + settings.storedError.y * stored) * zPerStored(z);
    vec3 position = unproject(gl_FragCoord.xy, z), normal = texelFetch(normals, thisPixel, 0).xyz;
    float miss = missOf(normal, position, zError);
    visible = facesSun(normal, miss);
    if (visible == 0.0) return;
    // Without a normal the map decides alone, and a solid's far side is in its own shadow anyway.
    if (miss > guidingMiss) normal = vec3(0.0);

    // Rounding may have sunk the point under its surface. The way back along its ray is always clear.
    vec3 lifted = unproject(gl_FragCoord.xy, max(z - zError, camera.near));
    int cascade = cascadeAt(lifted);
    float fade = cascadeFade(lifted, cascade), sum = 0.0;
    for (int i = 0; i < (fade > 0.0 ? 2 : 1); i++) {
        sum += (i == 0 ? 1.0 - fade : fade) * sunlight(lifted, normal, cascade + i);
    }
    visible *= sum;
}
