#version 450
// Turns the mean that slab_gather.frag builds up into the share of light that is free.

#include "grid.glsl"

layout(set = 0, binding = 2) uniform sampler2D mean;

layout(location = 0) out float visibility;

void main() {
    vec2 blockedAndAll = texelFetch(mean, thisCell, 0).xy;
    visibility = 1.0 - blockedAndAll.x / max(blockedAndAll.y, 1e-4);
}
