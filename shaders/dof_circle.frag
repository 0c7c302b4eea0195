#version 450
// The radius of the circle of confusion, in pixels, negative in front of the focus.
//
// The rays from a point at z to a lens of diameter A cross the plane of focus in a
// circle of diameter A |z - focus| / z. An orthographic lens is telecentric: every
// point's cone of rays is as wide as the focus's, so the divisor is the focus.

#include <depth.glsl>

layout(set = 0, binding = 2) uniform Lens { float focus, strength, largest; };

layout(location = 0) out float radius;

void main() {
    const float infinity = 1e18; // so that moving the far plane changes nothing
    float z = isBackground(thisPixel) ? infinity : linearDepth(thisPixel);
    radius = clamp(strength * ((z - focus) / spreadAt(z)), -largest, largest);
}
