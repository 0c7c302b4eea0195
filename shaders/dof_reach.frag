#version 450
// How far a tile's pixels must look to find all the foreground that spreads over them.

layout(constant_id = 0) const int tileSize = 1;

layout(set = 0, binding = 0) uniform sampler2D tiles;
layout(set = 0, binding = 1) uniform Lens { float focus, strength, largest; };

layout(location = 0) out float reach;

void main() {
    ivec2 tile = ivec2(gl_FragCoord.xy);
    int span = int(ceil(largest / float(tileSize)));
    ivec2 first = max(tile - span, 0), last = min(tile + span, textureSize(tiles, 0) - 1);
    reach = 0.0;
    for (int y = first.y; y <= last.y; y++) {
        for (int x = first.x; x <= last.x; x++) {
            float radius = texelFetch(tiles, ivec2(x, y), 0).r;
            float gap = length(vec2(max(abs(ivec2(x, y) - tile) - 1, 0) * tileSize));
            if (radius > gap) reach = max(reach, radius);
        }
    }
}
