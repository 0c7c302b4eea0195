// How much the normals spread apart around each pixel.

#include <depth.glsl>

layout(binding = 2) uniform sampler2D normals;
layout(binding = 3) uniform Settings { float gain; };
layout(location = 0) out float curvature;

// The background has no normal, so the pixel's own stands in for it.
vec3 normalBeside(ivec2 offset) {
    ivec2 pixel = clampPixel(thisPixel + offset);
    return texelFetch(normals, isBackground(pixel) ? thisPixel : pixel, 0).xyz;
}

void main() {
    // Rows count downwards, and view space has y up.
    float spread = normalBeside(ivec2(1, 0)).x - normalBeside(ivec2(-1, 0)).x
                 + normalBeside(ivec2(0, -1)).y - normalBeside(ivec2(0, 1)).y;
    curvature = isBackground(thisPixel) ? 0.5 : clamp(0.5 + gain * spread, 0.0, 1.0);
}
