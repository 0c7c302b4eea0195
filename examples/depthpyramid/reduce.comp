// Makes one level of the pyramid: the least and greatest z of the texels that
// each of its own overlaps in the level before.

#include <depth.glsl>

layout(local_size_x = 8, local_size_y = 8) in;

layout(constant_id = 0) const bool first = false; // the level before is the depth buffer

layout(binding = 2) uniform sampler2D finer;
layout(binding = 3, rgba32f) writeonly uniform image2D level;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID), size = imageSize(level), finerSize = textureSize(finer, 0);
    if (any(greaterThanEqual(texel, size))) return;

    // Rounding outwards takes in the row or column that halving an odd side leaves over.
    ivec2 from = texel * finerSize / size, to = ((texel + 1) * finerSize + size - 1) / size;
    vec2 range = vec2(camera.far, 0.0);
    for (int y = from.y; y < to.y; y++) {
        for (int x = from.x; x < to.x; x++) {
            vec2 z = first ? vec2(linearDepth(ivec2(x, y))) : texelFetch(finer, ivec2(x, y), 0).xy;
            range = vec2(min(range.x, z.x), max(range.y, z.y));
        }
    }
    imageStore(level, texel, vec4(range, 0.0, 1.0));
}
