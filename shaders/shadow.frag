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

// How far a plane is from the surface two pixels along an axis, on the side where it is closer.
float offPlane(vec3 position, vec3 normal, ivec2 axis) {
    vec3 before = unproject(gl_FragCoord.xy - vec2(2 * axis), linearDepth(thisPixel - 2 * axis));
    vec3 after = unproject(gl_FragCoord.xy + vec2(2 * axis), linearDepth(thisPixel + 2 * axis));
    return min(abs(dot(before - position, normal)), abs(dot(after - position, normal)));
}

// A plane that misses by this many pixels says nothing. Against ray tracing, more
// leaves dark specks on fine ribs, and less lets light creep round curves.
const float uselessMiss = 0.15;

// How wrong a normal may be, roughly in radians. A smooth curve misses its plane by
// little, and a normal taken across a silhouette by a whole pixel. Steps in depth tilt it too.
float doubtOf(vec3 normal, vec3 position, float zError) {
    float pixel = pixelSizeAt(-position.z);
    float miss = max(offPlane(position, normal, ivec2(1, 0)), offPlane(position, normal, ivec2(0, 1)));
    miss = min(miss / (pixel * uselessMiss), 2.0);
    return miss * miss + zError * abs(normal.z) / pixel;
}

void main() {
    float stored = storedDepth(thisPixel);
    if (stored == camera.background) {
        visible = 1.0;
        return;
    }
    float z = zFromStored(stored), zError = (settings.storedError.x + settings.storedError.y * stored) * zPerStored(z);
    vec3 position = unproject(gl_FragCoord.xy, z), normal = texelFetch(normals, thisPixel, 0).xyz;
    float doubt = doubtOf(normal, position, zError);
    if (dot(normal, mat3(camera.worldToView) * camera.toLight) < -doubt) {
        visible = 0.0;
        return;
    }
    // Without a normal the map decides alone, and a solid's far side is in its own shadow anyway.
    if (doubt > 1.0) normal = vec3(0.0);

    // Rounding may have sunk the point under its surface. The way back along its ray is always clear.
    vec3 lifted = unproject(gl_FragCoord.xy, max(z - zError, camera.near));
    int cascade = cascadeAt(lifted);
    float fade = cascadeFade(lifted, cascade), sum = 0.0;
    for (int i = 0; i < (fade > 0.0 ? 2 : 1); i++) {
        sum += (i == 0 ? 1.0 - fade : fade) * sunlight(lifted, normal, cascade + i);
    }
    visible = sum;
}
