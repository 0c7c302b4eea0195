#version 450
// Applies shadow to the sun's light and ambient occlusion to the sky's.

#include <lighting.glsl>

layout(constant_id = 0) const bool hasShadow = false;
layout(constant_id = 1) const bool hasAO = false;

layout(set = 0, binding = 0) uniform sampler2D litColor;
layout(set = 0, binding = 1) uniform sampler2D shadow;
layout(set = 0, binding = 2) uniform sampler2D ao;

layout(location = 0) out vec4 color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float sun = hasShadow ? texelFetch(shadow, pixel, 0).r : 1.0;
    float sky = hasAO ? texelFetch(ao, pixel, 0).r : 1.0;
    color = vec4(occluded(texelFetch(litColor, pixel, 0), sun, sky), 1.0);
}
