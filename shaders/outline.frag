#version 450
// Draws edges over linear colour.

#include <color.glsl>

layout(set = 0, binding = 0) uniform sampler2D colors;
layout(set = 0, binding = 1) uniform sampler2D edges;
layout(set = 0, binding = 2) uniform Pen { vec4 ink; }; // sRGB, and opacity

layout(location = 0) out vec4 color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    color = vec4(mix(texelFetch(colors, pixel, 0).rgb, decodeSRGB(ink.rgb), ink.a * texelFetch(edges, pixel, 0).r), 1.0);
}
