#version 450
// Draws a colour texture.
#pragma variant(MULTISAMPLED)

#include <color.glsl>
#include <source.glsl>

const int asItIs = 0, fromLinear = 1, fromVector = 2, toLinear = 3;
layout(constant_id = 1) const int conversion = asItIs;

layout(set = 0, binding = 0) uniform Placement { vec4 pixelToTexel; };

layout(location = 0) out vec4 color;

void main() {
    vec3 texel = fetchSource(ivec2(gl_FragCoord.xy * pixelToTexel.xy + pixelToTexel.zw)).rgb;
    color = vec4(texel, 1.0);
    if (conversion == fromLinear) color.rgb = encodeSRGB(clamp(texel, 0.0, 1.0));
    if (conversion == fromVector) color.rgb = texel * 0.5 + 0.5;
    if (conversion == toLinear) color.rgb = decodeSRGB(texel);
    if (!isFinite(vec4(texel, 0.0))) color = warningColor;
}
