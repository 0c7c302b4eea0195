#version 450
// Finds the range of what is visible, and its histogram, from a grid of texels.
// One work group does it all, so there is nothing to clear and no second pass.
#pragma variant(MULTISAMPLED)
#pragma variant(STENCIL)
#pragma variant(STENCIL_MULTISAMPLED)

#include <color.glsl>
#include <scale.glsl>

const int threads = 128; // the most that every device allows; also the number of bins
layout(local_size_x = threads) in;

layout(constant_id = 5) const bool countBins = false;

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
};

shared vec2 ranges[threads];
shared uint counts[threads];

// Reads the i-th of some cells of a grid, and reports whether it counts.
bool readGrid(int i, ivec4 cells, ivec2 grid, out float texel) {
    int row = i / cells.z;
    texel = fetchSource(gridTexel(cells.xy + ivec2(i - row * cells.z, row), grid, size))[channel];
    return !isEmpty(texel) && isFinite(vec4(texel));
}

// Widens a range that is all rounding error, so that a flat wall is an even mid-grey.
vec2 widened(vec2 range) {
    if (range.x > range.y) return fallback;
    if (quantity == quantityCount) return vec2(0.0, max(range.y, 1.0));
    float least = max(2e-5 * max(-range.x, range.y), 1e-30);
    if (quantity == quantityZ) least = max(least, min(roundingAt(range.x), range.x / 40.0)); // the range stays above 0
    return range.y - range.x >= least ? range : 0.5 * (range.x + range.y) + vec2(-32.0, 32.0) * least;
}

void main() {
    int thread = int(gl_LocalInvocationIndex);
    vec2 range = vec2(3e38, -3e38);
    float texel;
    for (int i = thread; i < rangeCells.z * rangeCells.w; i += threads) {
        if (readGrid(i, rangeCells, rangeGrid, texel)) {
            float value = clamp(quantityOf(texel), limits.x, limits.y);
            range = vec2(min(range.x, value), max(range.y, value));
        }
    }
    ranges[thread] = range;
    counts[thread] = 0u;
    barrier();

    if (thread == 0) {
        for (int i = 1; i < threads; i++) range = vec2(min(range.x, ranges[i].x), max(range.y, ranges[i].y));
        visible = range.x > range.y ? vec2(0.0) : widened(range);
        ranges[0] = range = widened(range);
        shown = shown == vec2(0.0) || smoothing == 0.0 ? range : mix(range, shown, smoothing);
    }
    if (!countBins) return;
    barrier();

    for (int i = thread; i < binCells.z * binCells.w; i += threads) {
        if (readGrid(i, binCells, binGrid, texel)) {
            atomicAdd(counts[clamp(int(placeOnScale(quantityOf(texel), ranges[0]) * threads), 0, threads - 1)], 1u);
        }
    }
    barrier();
    bins[thread] = counts[thread];
}
