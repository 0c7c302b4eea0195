#version 450
// Puts the circle of confusion in the colour's alpha, so that a sample is one fetch.

#include <color.glsl>

layout(set = 0, binding = 0) uniform sampler2D colors;
layout(set = 0, binding = 1) uniform sampler2D circles;

layout(location = 0) out vec4 source;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    source = vec4(texelFetch(colors, pixel, 0).rgb, texelFetch(circles, pixel, 0).r);
    if (!isFinite(source)) source.rgb = warningColor.rgb; // one NaN would spoil every circle that it is in
}
