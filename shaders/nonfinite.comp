#version 450
// Adds a texture's NaN and infinite texels to a total.

#include <color.glsl>

layout(local_size_x = 64) in;

// Each invocation takes this many texels of a column.
layout(constant_id = 0) const int rows = 1;

layout(set = 0, binding = 0) uniform sampler2D source;
layout(set = 0, binding = 1) buffer Count { uint total; };

void main() {
    ivec2 size = textureSize(source, 0), first = ivec2(gl_GlobalInvocationID.xy) * ivec2(1, rows);
    if (first.x >= size.x) return;
    uint count = 0u;
    for (int y = first.y; y < min(first.y + rows, size.y); y++) {
        count += uint(!isFinite(texelFetch(source, ivec2(first.x, y), 0)));
    }
    if (count > 0u) atomicAdd(total, count);
}
