#version 450
// Colours each pixel by the shadow cascade that serves it.

#include <depth.glsl>
#define SHADOW_BINDING 3
#include <shadow.glsl>

layout(set = 0, binding = 2) uniform sampler2D litColor;

layout(location = 0) out vec4 color;

const vec3 tints[6] = vec3[](
    vec3(1.0, 0.35, 0.35), vec3(0.35, 1.0, 0.35), vec3(0.35, 0.45, 1.0), // red, green, blue
    vec3(1.0, 1.0, 0.3), vec3(1.0, 0.35, 1.0), vec3(0.3, 1.0, 1.0));     // yellow, magenta, cyan

void main() {
    color = texelFetch(litColor, thisPixel, 0);
    if (isBackground(thisPixel)) return;
    vec3 position = viewPosition(thisPixel);
    int cascade = cascadeAt(position);
    color.rgb *= mix(tints[cascade], tints[min(cascade + 1, 5)], cascadeFade(position, cascade));
}
