#version 450
// Puts the circle of confusion in the colour's alpha, so that a sample is one fetch.

#include <color.glsl>

layout(set = 0, binding = 0) uniform sampler2D colors;
layout(set = 0, binding = 1) uniform sampler2D circles;

layout(location = 0) out vec4 source;

vec4 at(ivec2 offset) {
    ivec2 pixel = clamp(ivec2(gl_FragCoord.xy) + offset, ivec2(0), textureSize(colors, 0) - 1);
    return vec4(texelFetch(colors, pixel, 0).rgb, texelFetch(circles, pixel, 0).r);
}

// Multisampling mixes a nearer surface's colour into pixels that have the farther
// one's depth. Such a pixel takes the nearer circle, or that colour would bleed.
float circleBetween(vec4 center, vec4 one, vec4 other) {
    const float leastShare = 0.1; // just under one sample in eight
    vec4 nearer = one.a < other.a ? one : other, farther = one.a < other.a ? other : one;
    vec3 span = nearer.rgb - farther.rgb;
    bool isOutline = center.a - nearer.a > 1.0 + abs(farther.a - center.a);
    return isOutline && dot(center.rgb - farther.rgb, span) > leastShare * dot(span, span) ? nearer.a : center.a;
}

void main() {
    source = at(ivec2(0));
    source.a = min(circleBetween(source, at(ivec2(-1, 0)), at(ivec2(1, 0))), circleBetween(source, at(ivec2(0, -1)), at(ivec2(0, 1))));
    if (!isFinite(source)) source.rgb = warningColor.rgb; // one NaN would spoil every circle that it is in
}
