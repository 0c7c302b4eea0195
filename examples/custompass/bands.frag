#include <depth.glsl>

layout(binding = 2) uniform sampler2D lit;
layout(binding = 3) uniform Bands { float spacing; };
layout(location = 0) out vec4 color;

void main() {
    bool inBand = !isBackground(thisPixel) && fract(linearDepth(thisPixel) / spacing) < 0.15;
    color = inBand ? vec4(0.0, 0.8, 1.0, 1.0) : texelFetch(lit, thisPixel, 0);
}
