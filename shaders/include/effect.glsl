// All that stands around the functions of a file given to --shader.
// docs/shaders.md lists what it offers. Names that start with dl_ are its own.
//
// Values are globals, not macros, so that a local variable may take their names.
// Package shaderfile adds a call for each pass and texture, and then main.

layout(constant_id = 0) const bool dl_isMap = false;
layout(constant_id = 1) const bool dl_isDenoised = false;
layout(constant_id = 2) const bool dl_isShadowPass = false;
layout(constant_id = 3) const int dl_light = 0;
layout(constant_id = 4) const bool dl_isScaled = false;

#include "color.glsl"
#include "depth.glsl"
#define SHADOW_BINDING 7
#define dl_lightType dl_light
#include "shadow.glsl"

layout(set = 0, binding = 2) uniform dl_Values {
    mat4 viewToLastClip;
    vec4 controls[64];
    ivec4 frames[2]; // the first holds frameIndex and stillFrames
    vec2 size;       // of the pass, or of one cascade
    int columns;     // of cascades, in a shadow pass
    float aoRadius;
} dl_values;

// The radius is positive, so this is zero, but no compiler can know. If a uniform at
// a fixed offset bounds a short loop, lavapipe (Mesa 22.3) compiles the shader again
// for every frame, and leaks each copy.
int dl_zero() { return int(dl_values.aoRadius < 0.0); }
vec4 dl_control(int i) { return dl_values.controls[i + dl_zero()]; }

layout(set = 0, binding = 3) uniform sampler2D dl_color;
layout(set = 0, binding = 4) uniform sampler2D dl_normals;
layout(set = 0, binding = 5) uniform sampler2D dl_shadow;
layout(set = 0, binding = 6) uniform sampler2D dl_ao;
layout(set = 0, binding = 10) uniform sampler2D dl_meshNormals;
layout(set = 0, binding = 11) uniform sampler2D dl_baseColor;
layout(set = 0, binding = 12) uniform sampler2D dl_layer0;
layout(set = 0, binding = 13) uniform sampler2D dl_layer1;
layout(set = 0, binding = 14) uniform sampler2D dl_layer2;
layout(set = 0, binding = 15) uniform sampler2D dl_layer3;

layout(location = 0) out vec4 dl_result;

// A shadow pass draws every cascade's tile, and each tile counts its pixels from 0.
ivec2 dl_tile = dl_isShadowPass ? ivec2(gl_FragCoord.xy / dl_values.size) : ivec2(0);
int dl_cascade = dl_tile.x + dl_tile.y * dl_values.columns;
vec2 dl_position = gl_FragCoord.xy - vec2(dl_tile) * dl_values.size;
vec2 dl_uv = dl_position / dl_values.size;
#undef thisPixel
#define thisPixel ivec2(dl_position)

vec2 resolution = camera.resolution;
vec2 targetSize = dl_values.size;
float time = camera.time;
int frameIndex = dl_values.frames[dl_zero()].x;
int stillFrames = dl_values.frames[dl_zero()].y;
float aoRadius = dl_values.aoRadius;
vec3 viewLightDirection = dl_isSun ? mat3(camera.worldToView) * camera.toLight : lightDirectionAt(viewPosition(dl_uv));
vec3 lightDirection = dl_isSun ? camera.toLight : mat3(camera.viewToWorld) * viewLightDirection;

vec4 sceneColor(ivec2 pixel) { return vec4(texelFetch(dl_color, clampPixel(pixel), 0).rgb, 1.0); }
vec3 viewNormal(ivec2 pixel) { return texelFetch(dl_normals, clampPixel(pixel), 0).xyz; }
vec3 worldNormal(ivec2 pixel) { return mat3(camera.viewToWorld) * viewNormal(pixel); }
float builtinShadow(ivec2 pixel) { return texelFetch(dl_shadow, clampPixel(pixel), 0).r; }
float builtinAO(ivec2 pixel) { return texelFetch(dl_ao, clampPixel(pixel), 0).r; }
vec3 meshNormal(ivec2 pixel) { return texelFetch(dl_meshNormals, clampPixel(pixel), 0).xyz; }
vec3 albedo(ivec2 pixel) { return texelFetch(dl_baseColor, clampPixel(pixel), 0).rgb; }

float layerDepth(ivec2 pixel, int layer) {
    pixel = clampPixel(pixel);
    float z = layer <= 0 ? texelFetch(dl_layer0, pixel, 0).r
            : layer == 1 ? texelFetch(dl_layer1, pixel, 0).r
            : layer == 2 ? texelFetch(dl_layer2, pixel, 0).r
            : layer == 3 ? texelFetch(dl_layer3, pixel, 0).r : camera.far;
    return min(z, camera.far);
}

// Colour alone is blended between pixels.
vec4 sceneColor(vec2 uv) { return vec4(textureLod(dl_color, uv, 0.0).rgb, 1.0); }
vec3 viewNormal(vec2 uv) { return viewNormal(pixelAt(uv)); }
vec3 worldNormal(vec2 uv) { return worldNormal(pixelAt(uv)); }
float builtinShadow(vec2 uv) { return builtinShadow(pixelAt(uv)); }
float builtinAO(vec2 uv) { return builtinAO(pixelAt(uv)); }
vec3 meshNormal(vec2 uv) { return meshNormal(pixelAt(uv)); }
vec3 albedo(vec2 uv) { return albedo(pixelAt(uv)); }
float layerDepth(vec2 uv, int layer) { return layerDepth(pixelAt(uv), layer); }

// A point that was behind the camera gets a uv outside the picture.
vec2 previousUV(vec3 point) {
    vec4 clip = dl_values.viewToLastClip * vec4(point, 1.0);
    return clip.w > 0.0 ? 0.5 * clip.xy / clip.w + 0.5 : vec2(-1.0);
}

// Noise follows the pixels of the pass that is being drawn.
ivec2 dl_targetPixel(vec2 uv) { return dl_texelAt(uv, dl_values.size); }

// Sixteen even steps in 0…1, laid out as Bayer's 4×4 matrix. The denoise removes
// whatever repeats every four pixels, so each pixel ends with the work of sixteen.
float pixelNoise(vec2 uv) {
    ivec2 p = dl_targetPixel(uv);
    int x = p.x ^ p.y;
    return (float((x & 1) << 3 | (p.y & 1) << 2 | (x & 2) | (p.y & 2) >> 1) + 0.5) / 16.0;
}

// Three independent numbers in 0…1 for each pixel and index, by Jarzynski and Olano's pcg3d hash.
vec3 whiteNoise(vec2 uv, int index) {
    uvec3 v = uvec3(dl_targetPixel(uv), index) * 1664525u + 1013904223u;
    for (int stage = 0; stage < 2; stage++) {
        v.x += v.y * v.z;
        v.y += v.z * v.x;
        v.z += v.x * v.y;
        v ^= v >> 16;
    }
    return vec3(v >> 8) * exp2(-24.0);
}

// Blends four texels through a sampler that takes the nearest, since not every device can
// filter 32-bit floats. At a texel's centre it reads that texel alone, so a NaN does not spread.
vec4 dl_blend(sampler2D source, vec2 uv) {
    vec2 size = vec2(textureSize(source, 0)), at = uv * size - 0.5;
    at = mix(at, round(at), lessThan(abs(at - round(at)), max(size * dl_uvSlack, 1.0 / 512.0)));
    vec2 low = (floor(at) + 0.5) / size, high = (ceil(at) + 0.5) / size, share = fract(at);
    return mix(mix(textureLod(source, low, 0.0), textureLod(source, vec2(high.x, low.y), 0.0), share.x),
               mix(textureLod(source, vec2(low.x, high.y), 0.0), textureLod(source, high, 0.0), share.x), share.y);
}

vec4 dl_filter(sampler2D source, vec2 uv) { return textureLod(source, uv, 0.0); }

vec4 dl_texel(sampler2D source, ivec2 pixel, bool repeats) {
    ivec2 size = textureSize(source, 0);
    if (!repeats) return texelFetch(source, clamp(pixel, ivec2(0), size - 1), 0);
    // % is undefined for a negative number, so those count back from the far edge.
    ivec2 along = max(pixel, ~pixel) % size;
    return texelFetch(source, mix(along, size - 1 - along, lessThan(pixel, ivec2(0))), 0);
}

vec4 dl_cascadeTexel(sampler2D source, ivec2 pixel, int cascade) {
    return dl_texel(source, ivec2(cascadeToMap((vec2(pixel) + 0.5) / cascades.size, cascade) * vec2(textureSize(source, 0))), false);
}

// The file's own calls of texelFetch come here. Outside a texture, Vulkan promises nothing. This gives zero, as WebGL does.
vec4 dl_own_texelFetch(sampler2D source, ivec2 pixel, int level) {
    ivec2 inside = clamp(pixel, ivec2(0), textureSize(source, 0) - 1);
    return inside == pixel && level == 0 ? texelFetch(source, inside, 0) : vec4(0.0);
}
vec4 dl_own_texelFetchOffset(sampler2D source, ivec2 pixel, int level, ivec2 offset) { return dl_own_texelFetch(source, pixel + offset, level); }

const float dl_largestHalf = 65504.0;

// Comes before each function of the picture's shape.
void dl_beginPixel() {
    if (dl_isScaled) {
        // A texel's centre can lie so little short of a pixel's far edge that pixelAt would take it
        // to be on it. Integers find the true pixel, and the uv stays clear of that edge.
        uvec2 pixel = uvec2(2 * thisPixel + 1) * uvec2(resolution) / uvec2(2.0 * dl_values.size);
        dl_uv = min(dl_uv, vec2(pixel + 1u) / resolution - 2.0 * dl_uvSlack);
    }
    if (!dl_isSun) dl_fixShadedPoint(viewPosition(dl_uv));
}

// Keeps what is finite within the range of a half float.
vec4 dl_asHalf(vec4 value) { return isFinite(value) ? clamp(value, -dl_largestHalf, dl_largestHalf) : value; }

// Stores NaN for all that is not finite.
vec4 dl_asResult(vec4 value) {
    float nan = uintBitsToFloat(0x7FC00000u);
    value = dl_isMap ? value.rrrr : vec4(value.rgb, 1.0);
    if (!isFinite(value)) return vec4(dl_isDenoised ? 1.0 : nan, nan, nan, nan); // the blur reads red, and would spread it
    return dl_isMap ? clamp(value, 0.0, 1.0) : clamp(value, -dl_largestHalf, dl_largestHalf);
}

vec4 effect(vec2 uv);
