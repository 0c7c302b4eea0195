#version 450

#include "../../shaders/include/color.glsl"
#include "../../shaders/include/lighting.glsl"

layout(location = 0) flat in float facing;
layout(location = 0) out vec4 color;

void main() { color = vec4(encodeSRGB(lit(vec3(0.8, 0.42, 0.16), facing).rgb), 1.0); }
