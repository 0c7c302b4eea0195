#version 450
#pragma variant(SOLID)

layout(push_constant) uniform Overlay { vec2 pixelToClip; };

layout(location = 0) in vec2 position;
#ifndef SOLID
layout(location = 1) in vec2 uv;
#endif
layout(location = 2) in vec4 color;

#ifdef SOLID
layout(location = 0) flat out vec4 tint;
#else
layout(location = 0) out vec2 atlasUV;
layout(location = 1) out vec4 tint;
#endif

void main() {
#ifndef SOLID
    atlasUV = uv;
#endif
    tint = color;
    gl_Position = vec4(position * pixelToClip - 1.0, 0.0, 1.0);
}
