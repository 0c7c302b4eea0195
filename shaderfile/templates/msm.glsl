// Moment shadow maps: four powers of depth, blurred once, give a shadow that bleeds very little light.
//
//     depthlookup compare --scene courtyard --shader FILE
//
// After Christoph Peters and Reinhard Klein, "Moment Shadow Mapping" (2015): the Hamburger
// variant, with the signed depth of their later work. Read vsm first.
//
// Of all sets of depths with the same four moments, one casts the least shadow on a point. It has
// just three depths, and the point's own is among them. The shadow is the weight of those in front.

#pragma role(shadow)
#pragma pass(across, shadow, rgba32f)
#pragma pass(moments, shadow, rgba32f)

#pragma integer(radius, 1, 0, 8)            // of the blur, in texels
#pragma slider(lift, 1.0, 0.0, 8.0)         // along the normal, in texels
#pragma slider(momentBias, 1.0, 0.3, 100.0) // in millionths: too little gives specks, and too much bleeds light
#pragma slider(bleedCut, 0.1, 0.0, 0.9)     // less light than this counts as none

vec4 momentsOf(float depth) {
    float d = 2.0 * depth - 1.0;
    return vec4(d, d * d, d * d * d, d * d * d * d);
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

// The least share of the depths that can lie in front of z, given their moments.
float shareInFront(float z, vec4 m) {
    // The other two depths are the roots of a quadratic. Its coefficients c solve
    //     | 1   m.x m.y |       | 1   |
    //     | m.x m.y m.z | · c = | z   |
    //     | m.y m.z m.w |       | z z |
    // Taking multiples of the first row from the others leaves two equations, in covariances.
    float variance = m.y - m.x * m.x, slope = (m.z - m.x * m.y) / variance;
    float remainder = m.w - m.y * m.y - slope * slope * variance;
    vec3 c;
    c.z = (z * z - m.y - slope * (z - m.x)) / remainder;
    c.y = (z - m.x) / variance - slope * c.z;
    c.x = 1.0 - c.y * m.x - c.z * m.y;

    float middle = -0.5 * c.y / c.z, spread = sqrt(max(middle * middle - c.x / c.z, 0.0));
    float first = middle - spread, second = middle + spread;
    if (z <= first) return 0.0;
    // A depth's weight is the mean of the parabola that is 1 there, and 0 at the other two.
    if (z <= second) return (m.y - (z + second) * m.x + z * second) / ((first - z) * (first - second));
    return 1.0 - (m.y - (first + second) * m.x + first * second) / ((z - first) * (z - second));
}

float litIn(int cascade, vec3 position, vec3 normal) {
    vec3 coord = shadowCoord(position + normal * lift * shadowTexelSize(cascade), cascade);
    if (coord.z > 1.0) return 0.0; // outside a spot light's cone
    // Rounding can give moments that no depths have. A little of a wide spread makes them possible again.
    vec4 m = mix(momentsAt(coord.xy, cascade), vec4(0.0, 0.375, 0.0, 0.375), 1e-6 * momentBias);
    float lit = 1.0 - shareInFront(momentsOf(coord.z).x, m);
    // Where the quadratic's first term vanishes, the result is NaN, and this test fails.
    return lit > bleedCut ? (min(lit, 1.0) - bleedCut) / (1.0 - bleedCut) : 0.0;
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
