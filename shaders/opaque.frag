#version 450

#include <color.glsl>
#include <lighting.glsl>
#include <surface.glsl>

// Whether the target is the picture itself, rather than linear light for later passes.
layout(constant_id = 2) const bool encode = false;

layout(location = 0) out vec4 color;

void main() {
    color = lit(surfaceColor(), dot(surfaceNormal(), draw.toLight));
    if (encode) color = vec4(encodeSRGB(color.rgb), 1.0);
    if (isHole()) discard; // last, since derivatives are undefined after it
}
