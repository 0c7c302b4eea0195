#version 450
// Blurs each pixel in two layers.
//
// What lies in front of the pixel covers it only as far as its own circle reaches:
// not at all if it is sharp. Under that goes the mean of the rest, over the pixel's
// own circle. So a blurred outline fades evenly from inside to outside, and what
// lies beside it stands in for what it hides.

layout(constant_id = 0) const int tileSize = 1;
layout(constant_id = 1) const int samples = 1;

layout(set = 0, binding = 0) uniform sampler2D source; // colour, and the circle's signed radius
layout(set = 0, binding = 1) uniform sampler2D reaches;

layout(location = 0) out vec4 result; // colour, and how blurred it is, as a radius

const float pi = 3.14159265;
// Successive turns by the golden angle never line up.
const mat2 goldenTurn = mat2(-0.73736888, 0.67549029, -0.67549029, -0.73736888);

// Colours times their weights, and the sum of the weights.
vec4 front = vec4(0.0), rest = vec4(0.0);

// Samples a ring along a spiral. Even steps in radius crowd the middle, where a
// small circle in front would otherwise be missed.
void gather(float inner, float outer, float ownCircle, bool isOwn, float noise) {
    if (outer <= max(inner, 0.5)) return;
    // Sixteen samples for each pixel of radius reach every pixel of a small circle.
    int count = int(ceil(min(16.0 * outer, float(samples)) * (1.0 - inner / outer)));
    if (outer < 3.5) noise = 0.0; // so small a circle is sampled densely, and is not smoothed afterwards
    float stride = (outer - inner) / float(count), radius = inner + stride * fract(4.0 * noise + 0.5);
    vec2 direction = vec2(cos(2.0 * pi * noise), sin(2.0 * pi * noise));
    for (int i = 0; i < count; i++) {
        ivec2 pixel = clamp(ivec2(gl_FragCoord.xy + radius * direction), ivec2(0), textureSize(source, 0) - 1);
        vec4 tap = texelFetch(source, pixel, 0);
        vec4 share = vec4(tap.rgb, 1.0) * (2.0 * radius * stride); // its area, over pi

        // The circle grows with distance, and so gives the order. Within a pixel it is one surface.
        float inFront = clamp(ownCircle - tap.a - 0.5, 0.0, 1.0);
        if (abs(tap.a) > radius) front += share * (inFront / (tap.a * tap.a));
        if (isOwn) rest += share * (1.0 - inFront);

        direction = goldenTurn * direction;
        radius += stride;
    }
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 center = texelFetch(source, pixel, 0);
    float own = abs(center.a), reach = texelFetch(reaches, pixel / tileSize, 0).r;
    // Nine even steps in each 3×3 block, which the smoothing averages.
    float noise = (float((pixel.x % 3) * 3 + (pixel.x + pixel.y) % 3) + 0.5) / 9.0;

    gather(0.0, own, center.a, true, noise);
    gather(own, reach, center.a, false, noise);

    float cover = min(front.a, 1.0);
    vec3 under = rest.a > 0.0 ? rest.rgb / rest.a : center.rgb;
    // From about a fifth of cover, the front's grain would show more than the detail behind it.
    float blur = max(own, min(reach, 16.0 * cover));
    result = vec4(mix(under, front.rgb / max(front.a, 1e-9), cover), blur);
}
