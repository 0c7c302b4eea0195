// Variance shadow maps: blur the map once, and shade each pixel with a single read.
//
//     depthlookup compare --scene courtyard --shader FILE
//
// After William Donnelly and Andrew Lauritzen, "Variance Shadow Maps" (2006), with the cure for
// light bleeding from Lauritzen's "Summed-Area Variance Shadow Maps" (2007).
//
// Depths cannot be blurred, but the means of depth and of its square can. They give a mean and
// a variance, and those limit the share of the depths that can lie behind a point. Where one shadow
// falls across another the limit is too high, and light bleeds through. evsm and msm bleed less.

#pragma role(shadow)
#pragma pass(across, shadow, rg32f)
#pragma pass(moments, shadow, rg32f)

#pragma integer(radius, 1, 0, 8)               // of the blur, in texels
#pragma slider(lift, 1.0, 0.0, 8.0)            // along the normal, in texels
#pragma slider(leastDeviation, 1.0, 0.0, 8.0)  // in texels: too little gives acne, and too much loosens shadows
#pragma slider(bleedCut, 0.2, 0.0, 0.9)        // less light than this counts as none

// Floats are finest near zero, so depth is centred there.
vec4 momentsOf(float depth) {
    float d = depth - 0.5;
    return vec4(d, d * d, 0.0, 0.0);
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

float litIn(int cascade, vec3 position, vec3 normal) {
    vec3 coord = shadowCoord(position + normal * lift * shadowTexelSize(cascade), cascade);
    if (coord.z > 1.0) return 0.0; // outside a spot light's cone
    vec2 m = momentsAt(coord.xy, cascade).rg;
    float behind = momentsOf(coord.z).x - m.x;
    if (behind <= 0.0) return 1.0;

    // Chebyshev's inequality, in its one-sided form.
    float least = leastDeviation * shadowTexelSize(cascade) / shadowDepthRange();
    float variance = max(m.y - m.x * m.x, least * least);
    float lit = variance / (variance + behind * behind);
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
