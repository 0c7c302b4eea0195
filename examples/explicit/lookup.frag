#version 450

layout(binding = 0) uniform sampler2D depth;
layout(location = 0) out vec4 color;

void main() { color = vec4(texelFetch(depth, ivec2(gl_FragCoord.xy), 0).rrr, 1.0); }
