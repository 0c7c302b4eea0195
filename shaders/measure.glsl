// What the passes that measure a texture's range share.

#include <color.glsl>
#include <scale.glsl>
#include "group_share.glsl"

const int threads = 128; // the most that every device allows; also the number of bins
layout(local_size_x = threads) in;

layout(set = 0, binding = 2) uniform Measuring {
    ivec4 rangeCells; // the part of each grid that is read: its first cell, and its size
    ivec4 binCells;
    ivec2 size;
    ivec2 rangeGrid;
    ivec2 binGrid;
    vec2 fallback;   // the range when nothing is seen
    vec2 limits;     // beyond which a value is an outlier
    float smoothing; // the share of the last frame's range that is kept
};

layout(set = 0, binding = 3) buffer Measurement {
    vec2 shown;
    vec2 visible;
    uint bins[threads];
    vec2 parts[]; // the ranges that measure_parts.comp finds
};

const vec2 emptyRange = vec2(3e38, -3e38);
vec2 join(vec2 a, vec2 b) { return vec2(min(a.x, b.x), max(a.y, b.y)); }

// Reads the i-th of some cells of a grid, and reports whether it counts.
bool readGrid(int i, ivec4 cells, ivec2 grid, out float texel) {
    int row = i / cells.z;
    texel = fetchSource(gridTexel(cells.xy + ivec2(i - row * cells.z, row), grid, size))[channel];
    return !isEmpty(texel) && isFinite(vec4(texel));
}

// The range of this thread's share of the work group's share of rangeCells.
vec2 threadRange() {
    ivec2 share = groupShare(rangeCells.z * rangeCells.w);
    vec2 range = emptyRange;
    float texel;
    for (int i = share.x + int(gl_LocalInvocationIndex); i < share.y; i += threads) {
        if (readGrid(i, rangeCells, rangeGrid, texel)) range = join(range, vec2(clamp(quantityOf(texel), limits.x, limits.y)));
    }
    return range;
}

shared vec2 ranges[threads];

// Joins the ranges of all the threads, and gives each thread the result.
vec2 joinAll(vec2 range) {
    uint thread = gl_LocalInvocationIndex;
    ranges[thread] = range;
    for (uint stride = threads / 2; stride > 0; stride /= 2) {
        barrier();
        if (thread < stride) ranges[thread] = join(ranges[thread], ranges[thread + stride]);
    }
    barrier();
    return ranges[0];
}
