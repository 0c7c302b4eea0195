// The surface under a fragment of the scene, for the shader of a geometry pass.

#include "draw.glsl"
#include "light.glsl"

layout(constant_id = 0) const bool textured = false;
layout(constant_id = 1) const bool masked = false;

layout(location = 0) in vec3 fromEye;
layout(location = 1) in vec3 vertexNormal; // zero if the mesh has none
layout(location = 2) in vec2 texCoord;
layout(location = 3) in vec4 vertexColor;

layout(set = 1, binding = 0) uniform sampler2D materialTexture;

vec3 surfacePosition() { return fromEye + draw.eye; }

// The unit normal on the side that is seen. A point with none faces the light.
vec3 surfaceNormal() {
    vec3 face = cross(dFdy(fromEye), dFdx(fromEye));
    vec3 n = vertexNormal == vec3(0.0) ? face : dot(vertexNormal, face) < 0.0 ? -vertexNormal : vertexNormal;
    return dot(n, n) > 0.0 ? normalize(n) : dl_towardsLight(fromEye, draw.toLight, draw.light);
}

// The albedo, in linear light.
vec3 surfaceColor() {
    vec3 color = draw.color.rgb * vertexColor.rgb;
    return textured ? color * texture(materialTexture, texCoord).rgb : color;
}

// Whether the alpha mask cuts the surface away here. It reads the full-size
// level, so that the holes are the same for the camera, the light and the ray tracer.
bool isHole() {
    if (!masked) return false;
    float alpha = draw.color.a * vertexColor.a;
    return (textured ? alpha * textureLod(materialTexture, texCoord, 0.0).a : alpha) < draw.alphaCutoff;
}
