#version 450
// The least and greatest z in each tile of the picture. An empty tile's least is the greater.

#include <depth.glsl>

layout(constant_id = 0) const int tileSide = 1; // pixels

layout(location = 0) out vec2 range;

void main() {
    range = vec2(3e38, -3e38);
    for (int y = 0; y < tileSide; y++) {
        for (int x = 0; x < tileSide; x++) {
            float stored = storedDepth(thisPixel * tileSide + ivec2(x, y)), z = zFromStored(stored);
            if (stored != camera.background) range = vec2(min(range.x, z), max(range.y, z));
        }
    }
}
