#version 450
// Averages away the gather's 3×3 pattern, among the pixels that are blurred enough not to show it.

layout(set = 0, binding = 0) uniform sampler2D gathered; // colour, and how blurred it is

layout(location = 0) out vec4 color;

// Below a radius of 1.5 pixels the box would be the larger blur; by 3.5 it widens a circle by under a tenth.
float blurriness(vec4 texel) { return smoothstep(1.5, 3.5, texel.a); }

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy), last = textureSize(gathered, 0) - 1;
    vec4 center = texelFetch(gathered, pixel, 0), sum = vec4(center.rgb, 1.0);
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            if (x == 0 && y == 0) continue;
            vec4 tap = texelFetch(gathered, clamp(pixel + ivec2(x, y), ivec2(0), last), 0);
            sum += vec4(tap.rgb, 1.0) * min(blurriness(center), blurriness(tap));
        }
    }
    color = vec4(sum.rgb / sum.a, 1.0);
}
