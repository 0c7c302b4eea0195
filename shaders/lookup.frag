#version 450
// Samples depth, or any other single number, and draws it through a colour scale.
#pragma variant(MULTISAMPLED)
#pragma variant(STENCIL)
#pragma variant(STENCIL_MULTISAMPLED)

#include <color.glsl>
#include <scale.glsl>

layout(constant_id = 5) const bool gray = true;
layout(constant_id = 6) const bool invert = false;
layout(constant_id = 7) const bool placed = true; // otherwise each pixel shows its own texel

layout(set = 0, binding = 2) uniform Placement { vec4 pixelToTexel; };
layout(set = 0, binding = 3) uniform Range { vec2 shown; };
layout(set = 0, binding = 4) uniform Colormap { vec4 stops[33]; };
layout(set = 0, binding = 5) uniform Quantiles { vec4 quantiles[quantileCount / 4]; };
layout(set = 0, binding = 6) uniform Background { vec4 background; }; // with alpha 0, it goes through the scale

layout(location = 0) out vec4 color;

vec3 colormap(float t) {
    if (gray) return vec3(t);
    int stop = clamp(int(t * 32.0), 0, 31); // t may be NaN, which converts to any integer
    return mix(stops[stop].rgb, stops[stop + 1].rgb, t * 32.0 - float(stop));
}

float quantile(int i) { return quantiles[i / 4][i % 4]; }

// The share of the visible texels that lie below a value.
float shareBelow(float value) {
    int below = 0;
    for (int stride = quantileCount / 2; stride > 0; stride /= 2) {
        if (quantile(below + stride) <= value) below += stride;
    }
    below = min(below, quantileCount - 2);
    float low = quantile(below), within = (value - low) / max(quantile(below + 1) - low, 1e-37);
    return (float(below) + clamp(within, 0.0, 1.0)) / float(quantileCount - 1);
}

void main() {
    float texel = fetchSource(ivec2(placed ? gl_FragCoord.xy * pixelToTexel.xy + pixelToTexel.zw : gl_FragCoord.xy))[channel];
    float value = quantityOf(texel);
    float t = warp == warpEqualize ? shareBelow(value) : clamp(placeOnScale(value, shown), 0.0, 1.0);
    color = vec4(colormap(invert ? 1.0 - t : t), 1.0);
    if (isEmpty(texel) && background.a != 0.0) color = background;
    if (quantity == quantityValue && !isFinite(vec4(texel))) color = warningColor;
}
