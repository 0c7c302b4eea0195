#version 450
// Draws a depth image from its own camera. Each fragment takes the depth of the
// image's pixel under it, so no pixel is lost at a hole's edge as it is in a mesh.
#pragma variant(DEPTH_ONLY)

#include <color.glsl>
#include <light.glsl>
#include <lighting.glsl>

layout(constant_id = 0) const bool colored = false;
// Whether each pixel is tilted to follow its neighbours, rather than facing the camera.
layout(constant_id = 1) const bool tilted = false;
// Whether the target is the picture itself, rather than linear light for later passes.
layout(constant_id = 2) const bool encode = false;
layout(constant_id = 3) const bool perspective = true;
layout(constant_id = 4) const bool reverseZ = false;

layout(push_constant) uniform Image {
    vec4 pixelToImage; // scale and offset
    vec4 imageToView;  // scale and offset, at z = 1 if there is perspective
    vec4 light;        // as <light.glsl> describes it, in view space
    vec3 toLight;      // in view space
    float leastStep;   // how far a stored value must be from the background's to differ from it
    vec2 kept;         // the range of z between the planes
    vec2 planes;       // the near and far plane, as affine() gives them
} image;

layout(set = 1, binding = 0) uniform sampler2D zTexture; // 0 where nothing was seen
layout(set = 1, binding = 1) uniform sampler2D colorTexture;

#ifndef DEPTH_ONLY
layout(location = 0) out vec4 color;
#endif

// Turns z into a value that changes evenly across a plane, and back.
float affine(float z) { return perspective ? 1.0 / z : z; }

float zAt(ivec2 texel) {
    ivec2 inside = clamp(texel, ivec2(0), textureSize(zTexture, 0) - 1);
    return inside == texel ? texelFetch(zTexture, inside, 0).r : 0.0;
}

// The change in affine depth over one pixel, from the side where it is smaller.
// At a jump in depth, that is the side on this pixel's own surface.
float change(ivec2 texel, ivec2 offset, float center) {
    float before = zAt(texel - offset), after = zAt(texel + offset);
    if (before == 0.0 || after == 0.0) return 0.0;
    float back = center - affine(before), ahead = affine(after) - center;
    return back * ahead <= 0.0 ? 0.0 : abs(back) < abs(ahead) ? back : ahead;
}

vec4 shade(vec2 position, float z, vec2 slope, vec2 uv) {
    vec2 ray = position * image.imageToView.xy + image.imageToView.zw;
    slope /= image.imageToView.xy;
    vec3 normal = perspective ? vec3(-slope * z, 1.0 - dot(slope * z, ray)) : vec3(slope, 1.0);
    // A photograph holds its own shading, to which a sensor's noisy slopes would add only grain.
    normal = colored ? vec3(0.0, 0.0, 1.0) : normalize(normal);
    // The level is chosen by hand, since derivatives are undefined after a discard.
    vec2 footprint = image.pixelToImage.xy * vec2(textureSize(colorTexture, 0)) / vec2(textureSize(zTexture, 0));
    vec3 albedo = colored ? textureLod(colorTexture, uv, log2(max(footprint.x, footprint.y))).rgb : vec3(0.72);

    vec3 toLight = dl_towardsLight(vec3(perspective ? ray * z : ray, -z), image.toLight, image.light);
    float beam = 1.0 - smoothstep(0.9, 1.0, dl_offAxis(toLight, image.toLight, image.light));
    vec4 result = lit(albedo, dot(normal, toLight), beam);
    return encode ? vec4(encodeSRGB(result.rgb), 1.0) : result;
}

void main() {
    vec2 position = (floor(gl_FragCoord.xy) + 0.5) * image.pixelToImage.xy + image.pixelToImage.zw;
    ivec2 texel = ivec2(floor(position));
    float z = zAt(texel);
    if (z == 0.0 || z < image.kept.x || z > image.kept.y) discard;

    float depth = affine(z);
    vec2 slope = vec2(change(texel, ivec2(1, 0), depth), change(texel, ivec2(0, 1), depth));
    if (tilted) depth += dot(slope, fract(position) - 0.5);
#ifndef DEPTH_ONLY
    color = shade(position, z, slope, position / vec2(textureSize(zTexture, 0)));
#endif

    // Each form measures from the end where float32 is finest. See scene.View.Stored.
    float near = image.planes.x, far = image.planes.y;
    float fromFar = (depth - far) / (near - far);
    float stored = reverseZ ? fromFar : perspective ? 1.0 - fromFar : (depth - near) / (far - near);
    gl_FragDepth = reverseZ ? clamp(stored, image.leastStep, 1.0) : clamp(stored, 0.0, 1.0 - image.leastStep);
}
