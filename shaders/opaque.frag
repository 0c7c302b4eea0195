#version 450
#pragma variant(PEELED)
#pragma variant(PEELED_MULTISAMPLED)

#include <color.glsl>
#include <lighting.glsl>
#include <surface.glsl>
#include "peel.glsl"

// Whether the target is the picture itself, rather than linear light for later passes.
layout(constant_id = 2) const bool encode = false;
// Whether the light is a spot or point light. The sun needs less work for each pixel.
layout(constant_id = 3) const bool localLight = false;

layout(location = 0) out vec4 color;

void main() {
    if (localLight) {
        vec3 toLight = dl_towardsLight(fromEye, draw.toLight, draw.light);
        // A spot dims just inside its edge, which would otherwise be jagged.
        float beam = 1.0 - smoothstep(0.9, 1.0, dl_offAxis(toLight, draw.toLight, draw.light));
        color = lit(surfaceColor(), dot(surfaceNormal(), toLight), beam);
    } else {
        color = lit(surfaceColor(), dot(surfaceNormal(), draw.toLight));
    }
    if (encode) color = vec4(encodeSRGB(color.rgb), 1.0);
    if (isPeeled() || isHole()) discard; // last, since derivatives are undefined after it
}
