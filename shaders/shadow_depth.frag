#version 450
// Stores a spot or point light's depth in proportion to distance, as the sun's is stored.
// Ordinary perspective depth would spend nearly all its precision next to the light.
#pragma variant(MASKED)

#ifdef MASKED
#include <surface.glsl>
#endif

layout(set = 0, binding = 0) uniform LinearDepth {
    float near;
    float range;
    float slopeBias; // texels
};

void main() {
    // The reciprocal of distance changes evenly across a triangle, so its slope is exact.
    // The device's own slope bias does not apply to depth that a shader writes.
    float reciprocal = gl_FragCoord.w;
    reciprocal -= slopeBias * max(abs(dFdx(reciprocal)), abs(dFdy(reciprocal)));
    gl_FragDepth = clamp((1.0 / max(reciprocal, 1e-30) - near) / range, 0.0, 1.0);
#ifdef MASKED
    if (isHole()) discard;
#endif
}
