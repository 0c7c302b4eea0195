#version 450
// Tests one ray from each cell's surface against the maps of one axis, which
// slab_map.frag describes. It adds the result to the mean of the axes so far.

#include "grid.glsl"

layout(set = 0, binding = 2) uniform sampler2D normals;
layout(set = 0, binding = 3) uniform Axis {
    mat4 viewToMap; // to texels: x and y within a tile, and z along the axis from the first boundary
    float texelsPerUnit;
    float slabsPerTexel;
    float rayLength; // in slabs: 1, unless there were too many and they were made thicker
    float share;     // of this axis in the mean
    int side;        // of a tile
    int columns;     // of tiles in the atlas
    int boundaries;
    int index;
} axis;
layout(set = 0, binding = 4) uniform sampler2D map0;
layout(set = 0, binding = 5) uniform sampler2D map1;
layout(set = 0, binding = 6) uniform sampler2D map2;
layout(set = 0, binding = 7) uniform sampler2D map3;
layout(set = 0, binding = 8) uniform sampler2D meanBefore;

layout(location = 0) out vec2 mean;

const float quantum = 1.0 / 255.0; // of a slab, in the maps' format
const float jitterRadius = 1.2;    // in texels; more would blur the map and raise its error

// The closeness of the nearest surfaces before and after a boundary. It is 0 beyond the maps.
vec2 closenessAt(vec2 position, int boundary) {
    if (position != clamp(position, 0.0, float(axis.side))) return vec2(0.0);
    int tile = boundary >> 3, map = boundary >> 1 & 3;
    ivec2 texel = ivec2(position) + axis.side * ivec2(tile % axis.columns, tile / axis.columns);
    vec4 pair = map == 0 ? texelFetch(map0, texel, 0) : map == 1 ? texelFetch(map1, texel, 0)
              : map == 2 ? texelFetch(map2, texel, 0) : texelFetch(map3, texel, 0);
    return (boundary & 1) == 0 ? pair.xy : pair.zw;
}

// The ray's weight if it is blocked, and its weight in any case.
vec2 testRay() {
    vec2 center = vec2(thisCell * stride) + 0.5;
    float stored = storedAt(center);
    if (stored == camera.background) return vec2(0.0);
    vec3 viewPoint = unproject(center, zFromStored(stored)), viewNormal = texelFetch(normals, thisCell * stride, 0).xyz;
    vec3 normal = mat3(axis.viewToMap) * viewNormal / axis.texelsPerUnit;
    float weight = abs(normal.z); // the cosine
    if (weight < 1e-3) return vec2(0.0);

    // Lifting the point keeps a curved surface, or a rounded depth, from blocking its own ray.
    float rounding = zStep(stored) * abs(dot(viewNormal, toCamera(viewPoint))) * axis.texelsPerUnit;
    vec3 point = (axis.viewToMap * vec4(viewPoint, 1.0)).xyz + (0.5 + rounding) * normal;
    // Each axis casts a hard shadow, and their edges would show as bands. So the cells of
    // a 4x4 block start from different points of a disc, and the denoiser averages them.
    float turn = radians(360.0) * (stratum(7) + 0.618 * float(axis.index));
    vec2 jitter = jitterRadius * sqrt(fract(stratum(1) + 0.414 * float(axis.index))) * vec2(cos(turn), sin(turn));
    vec3 slide = vec3(jitter, 0.0) - dot(jitter, normal.xy) * normal;
    point += slide;
    // The maps know only texels' centres, so the ray starts where the point's plane meets one.
    vec2 position = floor(point.xy) + 0.5;
    float start = (point.z - dot(position - point.xy, normal.xy) / normal.z) * axis.slabsPerTexel;

    // The ray runs whichever way leaves the surface.
    vec2 ends = start + sign(normal.z) * vec2(0.6 * quantum, axis.rayLength);
    int boundary = clamp(int(round(0.5 * (ends.x + ends.y))), 0, axis.boundaries - 1);
    vec2 closeness = closenessAt(position, boundary);
    vec2 surfaces = float(boundary) + vec2(closeness.x - 1.0, 1.0 - closeness.y);
    vec2 reached = step(min(ends.x, ends.y), surfaces) * step(surfaces, vec2(max(ends.x, ends.y)));
    return weight * vec2(dot(reached, closeness) > 0.0, 1.0);
}

void main() { mean = (1.0 - axis.share) * texelFetch(meanBefore, thisCell, 0).xy + axis.share * testRay(); }
