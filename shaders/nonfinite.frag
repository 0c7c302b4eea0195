#version 450
// Puts back into a denoised map the NaNs that were kept out of the blur, in the raw map's green.

#include <color.glsl>

layout(set = 0, binding = 0) uniform sampler2D raw;
layout(set = 0, binding = 1) uniform sampler2D denoised;

layout(location = 0) out float marked;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 before = texelFetch(raw, pixel, 0);
    marked = isFinite(before) ? texelFetch(denoised, pixel, 0).r : before.g;
}
