#version 450

layout(set = 0, binding = 0) uniform sampler2D atlas;

layout(location = 0) in vec2 atlasUV;
layout(location = 1) in vec4 tint;

layout(location = 0) out vec4 color;

void main() { color = vec4(tint.rgb, tint.a * textureLod(atlas, atlasUV, 0.0).r); }
