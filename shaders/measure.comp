#version 450
// Finds the range of what is visible, and its histogram, in one work group. That
// reads only coarse grids: measure_parts.comp has read a fine one beforehand.
#pragma variant(MULTISAMPLED)
#pragma variant(STENCIL)
#pragma variant(STENCIL_MULTISAMPLED)

#include "measure.glsl"

layout(constant_id = 5) const bool countBins = false;
layout(constant_id = 6) const int partCount = 0; // 0 if the range's grid is coarse

shared uint counts[threads];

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
    counts[thread] = 0u;
    vec2 seen = partCount == 0 ? threadRange() : emptyRange;
    for (int i = thread; i < partCount; i += threads) seen = join(seen, parts[i]);
    seen = joinAll(seen);

    vec2 range = widened(seen);
    if (thread == 0) {
        visible = seen.x > seen.y ? vec2(0.0) : range;
        shown = shown == vec2(0.0) || smoothing == 0.0 ? range : mix(range, shown, smoothing);
    }
    if (!countBins) return;

    float texel;
    for (int i = thread; i < binCells.z * binCells.w; i += threads) {
        if (readGrid(i, binCells, binGrid, texel)) {
            atomicAdd(counts[clamp(int(placeOnScale(quantityOf(texel), range) * threads), 0, threads - 1)], 1u);
        }
    }
    barrier();
    bins[thread] = counts[thread];
}
