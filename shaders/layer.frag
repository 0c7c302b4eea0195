#version 450
// The z of one depth layer.
#pragma variant(PEELED)
#pragma variant(PEELED_MULTISAMPLED)

#include "surface_view.glsl"
#include "peel.glsl"

layout(location = 0) out float z;

void main() {
    z = surfaceZ();
    if (isPeeled() || isHole()) discard;
}
