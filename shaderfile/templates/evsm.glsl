// Exponential variance shadow maps: variance shadow maps of warped depths, which bleed far less light.
//
//     depthlookup compare --scene courtyard --shader FILE
//
// After Andrew Lauritzen and Michael McCool, "Layered Variance Shadow Maps" (2008). Read vsm first.
//
// Light bleeds where two blockers are far apart, compared with the gap from the second to the
// receiver. An exponential stretches that gap. A second, falling one covers the cases in which the
// first does badly. Each gives an upper limit for the light, so the lower of the two is the better.

#pragma role(shadow)
#pragma pass(across, shadow, rgba32f)
#pragma pass(moments, shadow, rgba32f)

#pragma integer(radius, 1, 0, 8)               // of the blur, in texels
#pragma slider(rising, 40.0, 1.0, 42.0)        // the square of exp(42) is nearly the largest float
#pragma slider(falling, 8.0, 1.0, 42.0)
#pragma slider(lift, 1.0, 0.0, 8.0)            // along the normal, in texels
#pragma slider(leastDeviation, 0.5, 0.0, 8.0)  // in texels: too little gives acne, and too much loosens shadows
#pragma slider(bleedCut, 0.1, 0.0, 0.9)        // less light than this counts as none

// Both warps grow with depth.
vec2 warp(float depth) {
    float d = 2.0 * depth - 1.0;
    return vec2(exp(rising * d), -exp(-falling * d));
}

vec4 momentsOf(float depth) {
    vec2 warped = warp(depth);
    return vec4(warped, warped * warped);
}

// The blur's weights form a tent. With a radius of 1 they are 1 2 1, like those of the built-in pcf.
float weight(int offset) { return float(radius + 1 - abs(offset)) / float((radius + 1) * (radius + 1)); }

// A blur along the rows and then one down the columns. They are drawn again only when the map changes.
vec4 across(vec2 uv, int cascade) {
    vec4 sum = vec4(0.0);
    for (int x = -radius; x <= radius; x++) sum += weight(x) * momentsOf(shadowDepth(uv + vec2(x, 0) / targetSize, cascade));
    return sum;
}

vec4 moments(vec2 uv, int cascade) {
    vec4 sum = vec4(0.0);
    for (int y = -radius; y <= radius; y++) sum += weight(y) * acrossAt(thisPixel + ivec2(0, y), cascade);
    return sum;
}

// Chebyshev's limit on the share of values at or above x. It works with
// ratios to the mean, since the warped values themselves span 36 powers of ten.
float shareBehind(float x, float mean, float meanSquare, float leastRatio) {
    float behind = (x - mean) / abs(mean), variance = max(meanSquare / mean / mean - 1.0, leastRatio * leastRatio);
    return behind <= 0.0 ? 1.0 : variance / (variance + min(behind * behind, 1e30));
}

float litIn(int cascade, vec3 position, vec3 normal) {
    vec3 coord = shadowCoord(position + normal * lift * shadowTexelSize(cascade), cascade);
    if (coord.z > 1.0) return 0.0; // outside a spot light's cone
    vec4 m = momentsAt(coord.xy, cascade);
    vec2 warped = warp(coord.z);
    // A small step in depth changes a warp by this share of itself.
    vec2 least = 2.0 * vec2(rising, falling) * leastDeviation * shadowTexelSize(cascade) / shadowDepthRange();
    float lit = min(shareBehind(warped.x, m.x, m.z, least.x), shareBehind(warped.y, m.y, m.w, least.y));
    return max(lit - bleedCut, 0.0) / (1.0 - bleedCut);
}

vec4 effect(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0);
    vec3 position = viewPosition(uv), normal = viewNormal(uv);
    if (dot(normal, viewLightDirection) <= 0.0) return vec4(0.0);

    // Near the end of one of the sun's cascades, the next is mixed in to hide the seam.
    int cascade = cascadeAt(position);
    float lit = litIn(cascade, position, normal), fade = cascadeFade(position, cascade);
    return vec4(fade > 0.0 ? mix(lit, litIn(cascade + 1, position, normal), fade) : lit);
}
