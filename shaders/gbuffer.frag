#version 450
// The triangle's own normal, or with ALBEDO the base colour, of the surface that a
// depth buffer holds. That is the nearest one that is not in front of the stored
// depth, so this pass follows a peeled depth buffer without peeling again.
#pragma variant(ALBEDO)

#include "surface_view.glsl"

layout(set = 0, binding = 1) uniform sampler2D depthTexture;
layout(set = 0, binding = 2) uniform StoredDepth {
    float background;
    float fixedError, relativeError; // the most that storing changes a depth
} stored;

layout(location = 0) out vec4 result;

// A fragment's neighbours are interpolated from the same three corners, even
// beyond the triangle's edge, so the two differences lie exactly in its plane.
vec3 faceNormal() {
    vec3 point = surfaceInView() / view.sceneRadius; // scaled, so that a tiny model does not underflow
    vec3 face = cross(dFdy(point), dFdx(point));
    vec3 toEye = view.perspective != 0.0 ? -point : vec3(0.0, 0.0, 1.0);
    float longest = max(abs(face.x), max(abs(face.y), abs(face.z)));
    // A point has no plane, and faces the camera.
    return normalize(longest > 0.0 ? face / (dot(face, toEye) < 0.0 ? -longest : longest) : toEye);
}

void main() {
#ifdef ALBEDO
    result = vec4(surfaceColor(), 1.0);
#else
    result = vec4(faceNormal(), 0.0);
#endif
    float depth = texelFetch(depthTexture, ivec2(gl_FragCoord.xy), 0).r;
    float inFront = (depth - gl_FragCoord.z) * sign(stored.background - 0.5);
    // Vulkan does not promise that two draws interpolate alike. Allow for a step of the rasterizer's grid.
    float tolerance = stored.fixedError + stored.relativeError * depth + 2.0 * view.vertexGrid * fwidth(gl_FragCoord.z);
    if (depth == stored.background || inFront > tolerance || isHole()) discard;
}
