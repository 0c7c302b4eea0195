#version 450
// Blue glass, blended over the colour that the pass loaded.

layout(location = 0) out vec4 color;

void main() { color = vec4(0.0, 0.4, 1.0, 0.5); }
