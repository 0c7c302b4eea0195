#version 450
// The lit scene as Shadertoy's iChannel0: opaque, encoded as sRGB, and with its bottom row first.

#include <color.glsl>

layout(set = 0, binding = 0) uniform sampler2D litColor;

layout(location = 0) out vec4 color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.x, textureSize(litColor, 0).y - gl_FragCoord.y);
    color = vec4(encodeSRGB(clamp(texelFetch(litColor, pixel, 0).rgb, 0.0, 1.0)), 1.0);
}
