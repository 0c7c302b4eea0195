#version 450
// How much of the light each pixel sees.

const int filterHard = 0, filterPCF = 1, filterPCSS = 2;
layout(constant_id = 0) const int shadowFilter = filterPCF;
layout(constant_id = 1) const int lightType = 0;

#include <depth.glsl>
#define SHADOW_BINDING 3
#define dl_lightType lightType
#include <shadow.glsl>

#include "shadow_filters.glsl"

layout(set = 0, binding = 2) uniform sampler2D normals;
layout(set = 0, binding = 6) uniform Shadow {
    vec2 storedError; // of the camera's depth: a fixed part, and a share of the value
    float normalBias; // texels
} settings;

layout(location = 0) out float visible;

// A plane that the light grazes more closely than this cosine is followed no more steeply.
const float leastFacing = 0.1;

// The share of the light that one cascade lets through. normal is zero where it is unknown.
float filterCascade(vec3 position, vec3 normal, vec3 toLight, int cascade) {
    // The sun's cascades all face the same way, and a fixed index is quicker to read.
    mat4 rows = transpose(cascades.fromView[dl_isPointLight ? cascade : 0]);
    vec3 axis = dl_isSun ? -toLight : rows[3].xyz;
    // The directions in view space in which u and v grow.
    vec3 right = normalize(rows[0].xyz - dot(rows[0].xyz, axis) * axis);
    vec3 down = normalize(rows[1].xyz - dot(rows[1].xyz, axis) * axis);
    float texel = shadowTexelSize(cascade);

    Receiver r;
    r.cascade = cascade;
    r.coord = shadowCoord(position + normal * settings.normalBias * texel, cascade);
    r.ray = dl_isSun ? vec3(0.0, 0.0, 1.0) : -toLight * mat3(right, down, axis);
    r.slope = normal * mat2x3(right, down) * (r.ray.z * texel / (max(dot(normal, toLight), leastFacing) * shadowDepthRange()));
    if (r.coord.z == dl_unlitDepth) return 0.0;
    return shadowFilter == filterHard ? hard(r) : shadowFilter == filterPCF ? pcf(r) : pcss(r);
}

// How far a plane is from the surface two pixels along an axis. A smooth curve is near it on
// both sides. One side alone may be near by chance, and must be six times as near to count the same.
float distanceFromPlane(vec3 position, vec3 normal, ivec2 axis) {
    vec3 before = unproject(gl_FragCoord.xy - vec2(2 * axis), linearDepth(thisPixel - 2 * axis));
    vec3 after = unproject(gl_FragCoord.xy + vec2(2 * axis), linearDepth(thisPixel + 2 * axis));
    float one = abs(dot(before - position, normal)), other = abs(dot(after - position, normal));
    return min(max(one, other), 6.0 * min(one, other));
}

// How far a normal's plane misses the surface around it, in pixels: by little on a smooth
// curve, and by a whole pixel across a silhouette. Rounding can tilt a plane unseen, so it counts too.
float planeError(vec3 normal, vec3 position, float zError) {
    float miss = max(distanceFromPlane(position, normal, ivec2(1, 0)), distanceFromPlane(position, normal, ivec2(0, 1)));
    return (miss + 0.5 * zError * abs(normal.z)) / pixelSizeAt(-position.z);
}

// The plane errors up to which a normal is wholly trusted, is used to place the taps, and is used at all.
// Against ray tracing, higher limits leave dark specks on fine ribs, and lower ones let light creep round curves.
const float trustedError = 0.02, usableError = 0.25, uselessError = 0.6;

// The chance that a surface faces the light. A plain yes or no would flip from pixel
// to pixel where a curve turns away.
float facesLight(float cosine, float error) {
    float tilt = 0.5 * error + 1e-4; // in radians, since the error is over two pixels; never 0, for smoothstep
    return mix(smoothstep(-tilt, tilt, cosine), 1.0, smoothstep(trustedError, uselessError, error));
}

void main() {
    float stored = storedDepth(thisPixel);
    if (stored == camera.background) {
        visible = 1.0;
        return;
    }
    float z = zFromStored(stored), zError = (settings.storedError.x + settings.storedError.y * stored) * zPerStored(z);
    vec3 position = unproject(gl_FragCoord.xy, z), normal = texelFetch(normals, thisPixel, 0).xyz;
    vec3 toLight = dl_isSun ? mat3(camera.worldToView) * camera.toLight : lightDirectionAt(position);
    float error = planeError(normal, position, zError);
    visible = facesLight(dot(normal, toLight), error);
    if (visible == 0.0) return;
    // Without a normal the map decides alone, and a solid's far side is in its own shadow anyway.
    if (error > usableError) normal = vec3(0.0);

    // Rounding may have sunk the point under its surface. The way back along its ray is always clear.
    vec3 lifted = unproject(gl_FragCoord.xy, max(z - zError, camera.near));
    int cascade = cascadeAt(lifted);
    float fade = cascadeFade(lifted, cascade), share = 1.0 - fade, sum = 0.0;
    // The test comes last because lavapipe runs the body of a loop once more after a test at the top has failed.
    do {
        sum += share * filterCascade(lifted, normal, toLight, cascade++);
        share = fade;
        fade = 0.0;
    } while (share > 0.0);
    visible *= sum;
}
