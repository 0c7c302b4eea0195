#version 450
// Cuts holes in a pass that draws depth alone, and peels it.
#pragma variant(PEELED)
#pragma variant(PEELED_MULTISAMPLED)

#include <surface.glsl>
#include "peel.glsl"

void main() {
    if (isPeeled() || isHole()) discard;
}
