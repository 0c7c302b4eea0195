#version 450

layout(push_constant) uniform Overlay { vec2 pixelToClip; };

layout(location = 0) in vec2 position;
layout(location = 1) in vec2 uv;
layout(location = 2) in vec4 color;

layout(location = 0) out vec2 atlasUV;
layout(location = 1) out vec4 tint;

void main() {
    atlasUV = uv;
    tint = color;
    gl_Position = vec4(position * pixelToClip - 1.0, 0.0, 1.0);
}
