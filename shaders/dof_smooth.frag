#version 450
// Averages away the gather's 3×3 pattern, among the pixels that are blurred enough not to show it.

layout(set = 0, binding = 0) uniform sampler2D gathered; // colour, and how blurred it is

layout(location = 0) out vec4 color;

// Below a radius of 1.5 pixels the box would be the larger blur; by 3.5 it widens a circle by under a tenth.
float blurriness(vec4 texel) { return smoothstep(1.5, 3.5, texel.a); }

vec4 at(ivec2 offset) {
    return texelFetch(gathered, clamp(ivec2(gl_FragCoord.xy) + offset, ivec2(0), textureSize(gathered, 0) - 1), 0);
}

// Opposite neighbours count alike, so that a gradient does not shift.
vec4 pair(ivec2 offset) {
    vec4 before = at(-offset), after = at(offset);
    return vec4(before.rgb + after.rgb, 2.0) * min(blurriness(before), blurriness(after));
}

void main() {
    vec4 center = at(ivec2(0));
    vec4 around = pair(ivec2(1, 0)) + pair(ivec2(0, 1)) + pair(ivec2(1, 1)) + pair(ivec2(1, -1));
    vec4 sum = vec4(center.rgb, 1.0) + blurriness(center) * around;
    color = vec4(sum.rgb / sum.a, 1.0);
}
