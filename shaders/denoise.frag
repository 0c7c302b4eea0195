#version 450
// One axis of a blur that keeps to the surface under each pixel.

#include <depth.glsl>

layout(constant_id = 0) const int depthBits = 32;
layout(constant_id = 1) const bool vertical = false;

layout(set = 0, binding = 2) uniform sampler2D normals;
layout(set = 0, binding = 3) uniform sampler2D source;

layout(location = 0) out float result;

float valueAt(ivec2 pixel) {
    vec2 scale = vec2(textureSize(source, 0)) / camera.resolution;
    return texelFetch(source, ivec2((vec2(pixel) + 0.5) * scale), 0).r;
}

void main() {
    result = valueAt(thisPixel);
    if (isBackground(thisPixel)) return;
    vec3 position = viewPosition(thisPixel), normal = texelFetch(normals, thisPixel, 0).xyz;
    float z = -position.z;
    float tolerance = pixelSizeAt(z) + 2.0 * zPerStored(z) * exp2(-float(min(depthBits, 24)));

    float sum = result, total = 1.0;
    for (int i = -2; i <= 2; i++) {
        if (i == 0) continue;
        ivec2 pixel = clampPixel(thisPixel + (vertical ? ivec2(0, i) : ivec2(i, 0)));
        float offPlane = abs(dot(viewPosition(pixel) - position, normal));
        float weight = (abs(i) == 2 ? 0.5 : 1.0) * clamp(2.0 - 2.0 * offPlane / tolerance, 0.0, 1.0);
        if (weight > 0.0 && !isBackground(pixel)) {
            sum += weight * valueAt(pixel);
            total += weight;
        }
    }
    result = sum / total;
}
