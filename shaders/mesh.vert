#version 450
#pragma variant(DEPTH_ONLY)
#pragma variant(CROPPED)
#pragma variant(CROPPED_DEPTH_ONLY)

#include <color.glsl>
#include <vertex.glsl>

layout(location = 0) in vec3 position;
layout(location = 1) in mat3x4 transform; // the instance's top three rows
#ifndef DEPTH_ONLY
layout(location = 4) in vec3 normal;
layout(location = 5) in vec4 color;
layout(location = 6) in vec2 uv;
#endif

void main() {
    placeVertex(vec4(position, 1.0) * transform);
#ifndef DEPTH_ONLY
    // The cofactor matrix carries normals as the inverse transpose does, up to scale.
    mat3 rows = mat3(transform);
    vec3 n = normal * mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
    vertexNormal = dot(n, n) > 0.0 ? normalize(n) : vec3(0.0);
    texCoord = uv;
    vertexColor = vec4(decodeSRGB(color.rgb), color.a);
#endif
}
