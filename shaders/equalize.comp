#version 450
// Finds the values that part the visible texels into equally full groups. It counts
// a histogram, moves the bins' edges to even it out, and repeats. Each round splits
// a crowded bin up to 63 ways, so a few rounds resolve any sliver of the range.
//
// Each round is a pass, whose work groups count a share of the grid each. A last pass, of
// one group, writes the result. Every group works out the edges anew from the counts so far.
#pragma variant(MULTISAMPLED)

#include <color.glsl>
#include <scale.glsl>
#include "group_share.glsl"

const int bins = quantileCount - 1;
const int rounds = 4;
layout(local_size_x = quantileCount) in; // a thread for each edge

layout(constant_id = 5) const int roundsDone = 0;

layout(set = 0, binding = 2) uniform Grid { ivec2 size; ivec2 grid; };
layout(set = 0, binding = 3) uniform Range { vec2 shown; };
layout(set = 0, binding = 4) buffer Quantiles { float quantiles[quantileCount]; };
layout(set = 0, binding = 5) buffer Totals { uint totals[rounds * quantileCount]; }; // zero between frames

shared float edges[quantileCount];
shared uint counts[quantileCount];

void countTexels(int thread) {
    ivec2 share = groupShare(grid.x * grid.y);
    for (int i = share.x + thread; i < share.y; i += quantileCount) {
        float texel = fetchSource(gridTexel(ivec2(i % grid.x, i / grid.x), grid, size))[channel];
        float value = quantityOf(texel);
        if (isEmpty(texel) || !(value >= shown.x && value <= shown.y)) continue;
        int bin = 0;
        for (int stride = quantileCount / 2; stride > 0; stride /= 2) {
            if (edges[bin + stride] <= value) bin += stride;
        }
        atomicAdd(counts[min(bin, bins - 1)], 1u);
    }
}

// The value below which the thread's share of the texels lie, if each bin is evenly filled.
float evenEdge(int thread) {
    uint total = 0u;
    for (int bin = 0; bin < bins; bin++) total += counts[bin];
    if (total == 0u || thread == 0 || thread == bins) return edges[thread];
    float rank = float(total) * float(thread) / float(bins);
    int bin = 0;
    for (; bin < bins - 1 && rank > float(counts[bin]); bin++) rank -= float(counts[bin]);
    return mix(edges[bin], edges[bin + 1], min(rank / float(max(counts[bin], 1u)), 1.0));
}

// A wall that faces the camera has one depth, give or take rounding. Bins no
// narrower than that keep it an even grey, where finer ones would show the noise.
float narrowestBin(float value) {
    float rounding = max(2e-5 * abs(value), quantity == quantityZ ? roundingAt(value) : 0.0);
    return min(4.0 * rounding, (shown.y - shown.x) / float(bins));
}

// Pushes an edge away from its neighbours, equally up and down, but never past an end.
float spacedEdge(int thread) {
    float up = edges[0], down = edges[bins], floorOf = edges[0], ceilingOf = edges[bins];
    for (int i = 1; i <= thread; i++) {
        up = max(edges[i], up + narrowestBin(edges[i]));
        floorOf += narrowestBin(edges[i]);
    }
    for (int i = bins - 1; i >= thread; i--) {
        down = min(edges[i], down - narrowestBin(edges[i + 1]));
        ceilingOf -= narrowestBin(edges[i + 1]);
    }
    return min(max(0.5 * (up + down), floorOf), ceilingOf);
}

void main() {
    int thread = int(gl_LocalInvocationIndex);
    float share = float(thread) / float(bins);
    float edge = shown.x > 0.0 ? exp2(mix(log2(shown.x), log2(shown.y), share)) : mix(shown.x, shown.y, share);
    edges[thread] = thread == 0 ? shown.x : thread == bins ? shown.y : edge;
    for (int i = 0; i < roundsDone; i++) {
        counts[thread] = totals[i * quantileCount + thread];
        barrier();
        edge = evenEdge(thread);
        barrier();
        edges[thread] = edge;
    }
    counts[thread] = 0u;
    barrier();

    if (roundsDone < rounds) {
        countTexels(thread);
        barrier();
        atomicAdd(totals[roundsDone * quantileCount + thread], counts[thread]);
        return;
    }
    quantiles[thread] = thread == 0 || thread == bins ? edge : spacedEdge(thread);
    for (int i = 0; i < rounds; i++) totals[i * quantileCount + thread] = 0u;
}
