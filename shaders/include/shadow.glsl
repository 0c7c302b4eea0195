// The scene's depth as the sun sees it, in cascades that each serve one range of z.
//
// Define SHADOW_BINDING first: passes.Cascades.Sample takes that binding and the
// next two. A coordinate is a uv from 0 to 1 across one cascade, and a depth that
// grows linearly away from the sun, from 0 to 1, whichever way the camera's Z runs.
//
//     int cascade = cascadeAt(position);
//     float lit = shadowCompare(shadowCoord(position, cascade), cascade);

#include "camera.glsl"

layout(set = 0, binding = SHADOW_BINDING) uniform Cascades {
    mat4 fromView[4];
    vec4 fadeFrom;  // the z at which each starts to give way to the next
    vec4 end;       // the z at which it has done so
    vec4 texelSize;
    vec4 depthBias;
    vec2 tileToMap; // a tile's width as a share of the map's, and half a texel as a share of a tile
    float size;
    float depthRange;
    int count;
} cascades;

layout(set = 0, binding = SHADOW_BINDING + 1) uniform sampler2D cascadeDepths;
layout(set = 0, binding = SHADOW_BINDING + 2) uniform sampler2DShadow cascadeComparisons;

// How many cascades are in use. None follows one that holds the whole scene.
int cascadeCount() { return cascades.count; }

// The finest cascade that is sure to hold a visible point.
int cascadeAt(vec3 viewPosition) {
    return min(int(dot(step(cascades.end, vec4(-viewPosition.z)), vec4(1.0))), cascades.count - 1);
}

// How much of the next cascade to mix in to hide the seam: 0 in most of a cascade, rising to 1 at its end.
float cascadeFade(vec3 viewPosition, int cascade) {
    if (cascade + 1 >= cascades.count) return 0.0;
    float from = cascades.fadeFrom[cascade];
    return clamp((-viewPosition.z - from) / max(cascades.end[cascade] - from, 1e-30), 0.0, 1.0);
}

// From world space to a cascade's uv and depth, with no bias.
mat4 cascadeMatrix(int cascade) { return cascades.fromView[cascade] * camera.worldToView; }

// A point's uv and depth in a cascade, moved towards the sun by the constant bias.
// The slope bias is already in the map. An offset along the normal is yours to add.
vec3 shadowCoord(vec3 viewPosition, int cascade) {
    return (cascades.fromView[cascade] * vec4(viewPosition, 1.0)).xyz - vec3(0.0, 0.0, cascades.depthBias[cascade]);
}

// Where a cascade's uv lies in the whole map, kept half a texel clear of the neighbouring tiles.
vec2 cascadeToMap(vec2 uv, int cascade) {
    uv = clamp(uv, cascades.tileToMap.y, 1.0 - cascades.tileToMap.y);
    return vec2((uv.x + float(cascade)) * cascades.tileToMap.x, uv.y);
}

// The depth in the nearest texel, or 1 where the sun meets nothing. uv is clamped to the cascade.
float shadowDepth(vec2 uv, int cascade) { return textureLod(cascadeDepths, cascadeToMap(uv, cascade), 0.0).r; }

// 1 lit … 0 shadowed: four texels' comparisons, blended. uv is clamped to the cascade.
float shadowCompare(vec3 coord, int cascade) {
    return textureLod(cascadeComparisons, vec3(cascadeToMap(coord.xy, cascade), clamp(coord.z, 0.0, 1.0)), 0.0);
}

// The side of a cascade's texel, in model units.
float shadowTexelSize(int cascade) { return cascades.texelSize[cascade]; }

// The number of texels along a side of each cascade.
float shadowMapSize() { return cascades.size; }

// The model units from depth 0 to depth 1, which all cascades share.
float shadowDepthRange() { return cascades.depthRange; }
