// All that stands around the effect function of a file given to --shader.
// docs/shaders.md lists what it offers. Names that start with dl_ are its own.
//
// Values are globals, not macros, so that a local variable may take their names.

#include "color.glsl"
#include "depth.glsl"
#define SHADOW_BINDING 7
#include "shadow.glsl"

layout(constant_id = 0) const bool dl_isMap = false;
layout(constant_id = 1) const bool dl_isDenoised = false;

layout(set = 0, binding = 2) uniform dl_Values {
    vec4 controls[64];
    float aoRadius;
} dl_values;

// The radius is positive, so this adds zero, but no compiler can know. If a uniform at
// a fixed offset bounds a short loop, lavapipe (Mesa 22.3) compiles the shader again
// for every frame, and leaks each copy.
vec4 dl_control(int i) { return dl_values.controls[i + int(dl_values.aoRadius < 0.0)]; }

layout(set = 0, binding = 3) uniform sampler2D dl_color;
layout(set = 0, binding = 4) uniform sampler2D dl_normals;
layout(set = 0, binding = 5) uniform sampler2D dl_shadow;
layout(set = 0, binding = 6) uniform sampler2D dl_ao;

layout(location = 0) out vec4 dl_result;

vec2 resolution = camera.resolution;
float time = camera.time;
float aoRadius = dl_values.aoRadius;
vec3 lightDirection = camera.toLight;
vec3 viewLightDirection = mat3(camera.worldToView) * camera.toLight;

vec4 sceneColor(ivec2 pixel) { return vec4(texelFetch(dl_color, clampPixel(pixel), 0).rgb, 1.0); }
vec3 viewNormal(ivec2 pixel) { return texelFetch(dl_normals, clampPixel(pixel), 0).xyz; }
vec3 worldNormal(ivec2 pixel) { return mat3(camera.viewToWorld) * viewNormal(pixel); }
float builtinShadow(ivec2 pixel) { return texelFetch(dl_shadow, clampPixel(pixel), 0).r; }
float builtinAO(ivec2 pixel) { return texelFetch(dl_ao, clampPixel(pixel), 0).r; }

// Colour alone is blended between pixels.
vec4 sceneColor(vec2 uv) { return vec4(textureLod(dl_color, uv, 0.0).rgb, 1.0); }
vec3 viewNormal(vec2 uv) { return viewNormal(pixelAt(uv)); }
vec3 worldNormal(vec2 uv) { return worldNormal(pixelAt(uv)); }
float builtinShadow(vec2 uv) { return builtinShadow(pixelAt(uv)); }
float builtinAO(vec2 uv) { return builtinAO(pixelAt(uv)); }

// Sixteen even steps in 0…1, laid out as Bayer's 4×4 matrix. The denoise removes
// whatever repeats every four pixels, so each pixel ends with the work of sixteen.
float pixelNoise(vec2 uv) {
    ivec2 p = pixelAt(uv);
    int x = p.x ^ p.y;
    return (float((x & 1) << 3 | (p.y & 1) << 2 | (x & 2) | (p.y & 2) >> 1) + 0.5) / 16.0;
}

// Three independent numbers in 0…1 for each pixel and index, by Jarzynski and Olano's pcg3d hash.
vec3 whiteNoise(vec2 uv, int index) {
    uvec3 v = uvec3(pixelAt(uv), index) * 1664525u + 1013904223u;
    for (int stage = 0; stage < 2; stage++) {
        v.x += v.y * v.z;
        v.y += v.z * v.x;
        v.z += v.x * v.y;
        v ^= v >> 16;
    }
    return vec3(v >> 8) * exp2(-24.0);
}

vec4 effect(vec2 uv);

// Stores NaN for all that is not finite, and nothing else that a half float cannot hold.
void main() {
    const float largestHalf = 65504.0;
    vec4 value = effect(gl_FragCoord.xy / camera.resolution);
    value = dl_isMap ? value.rrrr : vec4(value.rgb, 1.0);
    dl_result = dl_isMap ? clamp(value, 0.0, 1.0) : clamp(value, -largestHalf, largestHalf);
    if (!isFinite(value)) {
        dl_result = vec4(uintBitsToFloat(0x7FC00000u));
        if (dl_isDenoised) dl_result.r = 1.0; // the blur reads red, and would spread it
    }
}
