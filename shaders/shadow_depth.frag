#version 450
// Stores a spot or point light's depth in proportion to distance, as the sun's is stored.
// Ordinary perspective depth would spend nearly all its precision next to the light.
// It also stores the sun's, on a device that cannot clamp depth.
#pragma variant(MASKED)

#include <cascades.glsl>
#ifdef MASKED
#include <surface.glsl>
#endif

layout(set = 0, binding = 0) uniform Cascades { dl_Cascades cascades; };

// The device's own slope bias does not apply to depth that a shader writes.
float slopeBias(float value) { return cascades.slopeBias * max(abs(dFdx(value)), abs(dFdy(value))); }

void main() {
    float fromSun = mix(cascades.sunClip.x, cascades.sunClip.y, gl_FragCoord.z + slopeBias(gl_FragCoord.z));
    // The reciprocal of distance changes evenly across a triangle, so its slope is exact.
    float fromLight = 1.0 / max(gl_FragCoord.w - slopeBias(gl_FragCoord.w), 1e-30);
    float along = mix(fromLight, fromSun, cascades.lightType[0].x == 0);
    gl_FragDepth = clamp((along - cascades.near) / cascades.depthRange, 0.0, 1.0);
#ifdef MASKED
    if (isHole()) discard;
#endif
}
