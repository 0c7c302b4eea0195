#version 450
// The largest circle of confusion in each tile, among those in front of the focus.

layout(constant_id = 0) const int tileSize = 1;

layout(set = 0, binding = 0) uniform sampler2D circles;

layout(location = 0) out float radius;

void main() {
    ivec2 first = ivec2(gl_FragCoord.xy) * tileSize, end = min(first + tileSize, textureSize(circles, 0));
    radius = 0.0;
    for (int y = first.y; y < end.y; y++) {
        for (int x = first.x; x < end.x; x++) radius = max(radius, -texelFetch(circles, ivec2(x, y), 0).r);
    }
}
