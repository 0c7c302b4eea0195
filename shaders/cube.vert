#version 450
// The 36 corners of a unit cube, from the vertex index alone, anticlockwise from outside.
#pragma variant(DEPTH_ONLY)
#pragma variant(CROPPED)
#pragma variant(CROPPED_DEPTH_ONLY)
#pragma variant(FLAT)

#include <color.glsl>
#include <lighting.glsl>
#include <vertex.glsl>

#ifdef FLAT
layout(constant_id = 2) const bool encode = false; // as in opaque.frag
layout(location = 0) flat out vec4 faceColor;
#endif

void main() {
    int face = gl_VertexIndex / 6;
    vec3 axis = vec3(equal(ivec3(face % 3), ivec3(0, 1, 2)));
    vec3 normal = face < 3 ? axis : -axis;
    vec2 corner = vec2((ivec2(0x32, 0x2C) >> gl_VertexIndex % 6) & 1) - 0.5;
    placeVertex(0.5 * normal + corner.x * normal.zxy + corner.y * axis.yzx);
#if defined(FLAT)
    // A plain face has one colour, so there is no need to light each of its pixels.
    faceColor = lit(draw.color.rgb, dot(normal, draw.toLight));
    if (encode) faceColor = vec4(encodeSRGB(faceColor.rgb), 1.0);
#elif !defined(DEPTH_ONLY)
    vertexNormal = normal;
    texCoord = corner + 0.5;
    vertexColor = vec4(1.0);
#endif
}
