#version 450
// The 36 corners of a unit cube, from the vertex index alone.

layout(push_constant) uniform Cube {
    mat4 toClip;
    vec3 toLight; // in the cube's own space
};

layout(location = 0) flat out float facing;

const vec2 corners[6] = {{-0.5, -0.5}, {0.5, -0.5}, {-0.5, 0.5}, {-0.5, 0.5}, {0.5, -0.5}, {0.5, 0.5}};

void main() {
    int face = gl_VertexIndex / 6;
    vec3 axis = mat3(1.0)[face % 3];
    vec3 normal = face < 3 ? axis : -axis;
    vec2 corner = corners[gl_VertexIndex % 6];
    gl_Position = toClip * vec4(0.5 * normal + corner.x * axis.zxy + corner.y * axis.yzx, 1.0);
    facing = dot(normal, toLight);
}
