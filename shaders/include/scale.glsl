// How a texel becomes a number, and a number a place on the colour scale.
// passes.Scale does the same on the CPU.

#include "camera.glsl"
#include "source.glsl"

const int quantityZ = 0, quantityStored = 1, quantityStep = 2, quantityCount = 3, quantityValue = 4;
const int warpLinear = 0, warpLog = 1, warpInverse = 2, warpEqualize = 3;
const int quantileCount = 64;

layout(constant_id = 1) const int quantity = quantityZ;
layout(constant_id = 2) const int warp = warpLinear;
layout(constant_id = 3) const int channel = 0;
layout(constant_id = 4) const int depthBits = 32;

bool isEmpty(float texel) { return quantity <= quantityStep && texel == camera.background; }

// The smallest change in z that the format can tell apart. See scene.View.Step.
float stepAt(float stored) {
    float powerOfTwo = uintBitsToFloat(floatBitsToUint(clamp(stored, 1e-30, 0.75)) & 0x7F800000u);
    float quantum = depthBits == 32 ? powerOfTwo * exp2(-23.0) : 1.0 / (exp2(float(depthBits)) - 1.0);
    return quantum * zPerStored(zFromStored(stored));
}

// How far apart rounding can leave two texels of a wall at z: a step of a
// fixed-point format, and a few of float32's below 1. Reversed perspective keeps clear of 1.
float roundingAt(float z) {
    float stored = depthBits < 32 ? 1.5 * exp2(-float(depthBits)) : 0.0;
    if (camera.background == 1.0 || camera.perspective == 0.0) stored += 4.0 * exp2(-24.0);
    return stored * zPerStored(z);
}

// The texel that stands for one cell of a grid over a texture of the given size.
ivec2 gridTexel(ivec2 cell, ivec2 grid, ivec2 size) {
    // Each point has its own place in its cell. Straight rows would meet a floor at only a few depths.
    ivec2 sixteenths = (cell.yx * 7 + 8) & 15;
    return (16 * cell + sixteenths) * size / (16 * grid);
}

float quantityOf(float texel) {
    return quantity == quantityZ ? zFromStored(texel) : quantity == quantityStep ? stepAt(texel) : texel;
}

float warped(float value, vec2 range) {
    if (warp == warpLinear || warp == warpEqualize) return value;
    value = max(value, max(range.y * 1e-12, 1e-30)); // neither curve reaches zero
    return warp == warpLog ? log2(value) : -1.0 / value;
}

// 0 at the range's low end and 1 at its high end. Equalizing is left to the caller.
float placeOnScale(float value, vec2 range) {
    float low = warped(range.x, range);
    return (warped(value, range) - low) / (warped(range.y, range) - low);
}
