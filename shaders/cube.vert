#version 450
// The 36 corners of a unit cube, from the vertex index alone.
#pragma variant(DEPTH_ONLY)

#include <vertex.glsl>

void main() {
    int face = gl_VertexIndex / 6;
    vec3 axis = vec3(equal(ivec3(face % 3), ivec3(0, 1, 2)));
    // The three faces nearer the eye come first, so that the depth test spares shading the others.
    vec3 normal = (dot(draw.eye, axis) > 0.0) == (face < 3) ? axis : -axis;
    vec2 corner = vec2((ivec2(0x32, 0x2C) >> gl_VertexIndex % 6) & 1) - 0.5;
    placeVertex(0.5 * normal + corner.x * axis.zxy + corner.y * axis.yzx);
#ifndef DEPTH_ONLY
    vertexNormal = normal;
    texCoord = corner + 0.5;
    vertexColor = vec4(1.0);
#endif
}
