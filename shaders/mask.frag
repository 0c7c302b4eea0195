#version 450
// Cuts holes in a pass that draws depth alone.

#include <surface.glsl>

void main() {
    if (isHole()) discard;
}
