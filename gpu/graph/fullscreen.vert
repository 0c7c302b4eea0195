#version 450
// Two triangles that cover the viewport.

void main() {
    // Bit i of each constant says whether corner i is on the right, or at the bottom.
    vec2 corner = vec2((ivec2(0x32, 0x2C) >> gl_VertexIndex) & 1);
    gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0);
}
