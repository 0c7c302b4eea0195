#version 450
// Finds the range of each part of a fine grid, one to a work group, for measure.comp to join.
#pragma variant(MULTISAMPLED)
#pragma variant(STENCIL)
#pragma variant(STENCIL_MULTISAMPLED)

#include "measure.glsl"

void main() {
    vec2 range = joinAll(threadRange());
    if (gl_LocalInvocationIndex == 0) parts[gl_WorkGroupID.x] = range;
}
