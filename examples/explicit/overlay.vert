#version 450
// One triangle that covers the viewport, at one stored depth.

layout(push_constant) uniform Pane { float storedDepth; };

void main() { gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4.0 - 1.0, storedDepth, 1.0); }
