#version 450
// The maps of slab AO, for one axis.
//
// Planes one AO radius apart cut the scene into slabs. A ray that runs along the axis
// for one radius crosses exactly one of these boundaries. So it is blocked if, and
// only if, it reaches the nearest surface before that boundary or the nearest after.
//
// Each boundary has a channel for either side, which holds closeness: 1 at the
// boundary, and 0 a whole slab away. Blending keeps the greatest, so there is no need
// for a depth test or for atomics. Four targets serve eight boundaries in one draw.
#pragma variant(MASKED)

#ifdef MASKED
#include <surface.glsl>
#endif

layout(location = 0) out vec4 closeness[4]; // before and after one boundary, and then the next

void main() {
    float position = 9.0 * gl_FragCoord.z - 1.0; // in slabs, from the first boundary
    for (int i = 0; i < 4; i++) {
        float offset = position - float(2 * i);
        vec4 away = vec4(-offset, offset, 1.0 - offset, offset - 1.0);
        closeness[i] = (1.0 - away) * step(0.0, away); // the format clamps this at 0
    }
#ifdef MASKED
    if (isHole()) discard;
#endif
}
