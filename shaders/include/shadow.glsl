// The scene's depth as the light sees it, in square maps called cascades.
//
// The sun has up to four, which each serve one range of the camera's z. A spot light has
// one. A point light has six, which look along +x, -x, +y, -y, +z and -z and overlap at
// their edges. The functions here hide the difference, so one filter suits every light.
//
// Define SHADOW_BINDING first: passes.Cascades.Sample takes that binding and the
// next two. A coordinate is a uv from 0 to 1 across one cascade, and a depth that
// grows linearly away from the light, from 0 to 1, whichever way the camera's Z runs.
//
//     int cascade = cascadeAt(position);
//     float lit = shadowCompare(shadowCoord(position, cascade), cascade);

#include "camera.glsl"
#include "cascades.glsl"

layout(set = 0, binding = SHADOW_BINDING) uniform Cascades { dl_Cascades cascades; };
layout(set = 0, binding = SHADOW_BINDING + 1) uniform sampler2D cascadeDepths;
layout(set = 0, binding = SHADOW_BINDING + 2) uniform sampler2DShadow cascadeComparisons;

// A shader that is specialised for one kind of light may define this as a constant, and so run faster.
// The index is 0, but no compiler can know. If a branch depends on a uniform at a fixed offset,
// lavapipe (Mesa 22.3) may compile the shader again for every frame, and leak each copy.
#ifndef dl_lightType
#define dl_lightType cascades.lightType[int(cascades.size < 0.0)].x
#endif
#define dl_isSun (dl_lightType == 0)
#define dl_isPointLight (dl_lightType == 2)

// A spot or point light's texels grow with distance, so shadowTexelSize needs a point in view
// space. Until a shader fixes one, it is the point that was last given to cascadeAt.
vec3 dl_shadedPoint = vec3(0.0);
bool dl_isShadedPointFixed = false;

void dl_fixShadedPoint(vec3 viewPosition) {
    dl_shadedPoint = viewPosition;
    dl_isShadedPointFixed = true;
}

// A point's w in the cascades that look along +x, +y and +z, if the light is a point light.
vec3 dl_fromLight(vec3 viewPosition) {
    vec4 p = vec4(viewPosition, 1.0);
    return vec3((cascades.fromView[0] * p).w, (cascades.fromView[2] * p).w, (cascades.fromView[4] * p).w);
}

// How many cascades are in use. If one of the sun's covers all that casts a shadow, there are no further ones.
int cascadeCount() { return cascades.count; }

// Every function takes any cascade, since an index out of range can lose the device.
int dl_cascadeInUse(int cascade) { return clamp(cascade, 0, cascades.count - 1); }

// The finest cascade that is sure to hold a visible point.
int cascadeAt(vec3 viewPosition) {
    if (!dl_isShadedPointFixed) dl_shadedPoint = viewPosition;
    if (dl_isPointLight) {
        vec3 offset = dl_fromLight(viewPosition), size = abs(offset);
        ivec3 faces = ivec3(0, 2, 4) + ivec3(lessThan(offset, vec3(0.0)));
        return size.x >= max(size.y, size.z) ? faces.x : size.y >= size.z ? faces.y : faces.z;
    }
    return min(int(dot(step(cascades.end, vec4(-viewPosition.z)), vec4(1.0))), cascades.count - 1);
}

// How much of the next cascade to mix in to hide the seam: 0 in most of a cascade, rising to 1
// at its end. A spot or point light has no such seams.
float cascadeFade(vec3 viewPosition, int cascade) {
    cascade = dl_cascadeInUse(cascade);
    if (!dl_isSun || cascade + 1 >= cascades.count) return 0.0;
    float from = cascades.fadeFrom[cascade];
    return clamp((-viewPosition.z - from) / max(cascades.end[cascade] - from, 1e-30), 0.0, 1.0);
}

// From world space to a cascade's uv and depth, with no bias. Divide x and y by w, but not z.
mat4 cascadeMatrix(int cascade) { return cascades.fromView[dl_cascadeInUse(cascade)] * camera.worldToView; }

// The depth of a point outside a spot's cone. It is behind all that the map can hold.
const float dl_unlitDepth = 2.0;

// A point's uv and depth in a cascade, moved towards the light by the constant bias.
// The slope bias is already in the map. An offset along the normal is yours to add.
//
// The map covers only what casts a shadow. Nothing can be in front of a point beside it,
// which gets depth 0, and all of it is in front of a point beyond it, which gets depth 1.
vec3 shadowCoord(vec3 viewPosition, int cascade) {
    cascade = dl_cascadeInUse(cascade);
    vec4 p = cascades.fromView[cascade] * vec4(viewPosition, 1.0);
    if (!dl_isSun && (p.w <= 0.0 || !dl_isPointLight && !dl_inCone(viewPosition))) return vec3(0.5, 0.5, dl_unlitDepth);
    vec3 coord = dl_isSun ? vec3(p.xy, p.z - cascades.depthBias[cascade]) : vec3(p.xy / p.w, p.z - cascades.depthBias[0] * p.w);
    return vec3(coord.xy, coord.xy == clamp(coord.xy, 0.0, 1.0) ? clamp(coord.z - cascades.depthRounding, 0.0, 1.0) : 0.0);
}

// Where a cascade's uv lies in the whole map, kept half a texel clear of the neighbouring tiles.
vec2 cascadeToMap(vec2 uv, int cascade) {
    cascade = dl_cascadeInUse(cascade);
    int row = int(dl_isPointLight && cascade >= cascades.columns);
    uv = clamp(uv, cascades.tileToMap.y, 1.0 - cascades.tileToMap.y);
    return (uv + vec2(cascade - row * cascades.columns, row)) * vec2(cascades.tileToMap.x, cascades.tileHeight);
}

// The inverse of cascadeToMap, for a pass that draws a texture of the map's shape.
vec2 dl_mapToCascade(vec2 mapUV, out int cascade) {
    vec2 tiles = mapUV / vec2(cascades.tileToMap.x, cascades.tileHeight);
    cascade = int(tiles.x) + int(tiles.y) * cascades.columns;
    return fract(tiles);
}

// The depth in the nearest texel, or 1 where the light meets nothing. uv is clamped to the cascade.
float shadowDepth(vec2 uv, int cascade) { return textureLod(cascadeDepths, cascadeToMap(uv, cascade), 0.0).r; }

// 1 lit … 0 shadowed: four texels' comparisons, blended. uv is clamped to the cascade.
float shadowCompare(vec3 coord, int cascade) {
    float lit = textureLod(cascadeComparisons, vec3(cascadeToMap(coord.xy, cascade), clamp(coord.z, 0.0, 1.0)), 0.0);
    // A coord from cascadeMatrix may be as deep on a wide ground, but it then lies beside the map.
    return dl_lightType == 1 && coord.z >= 0.75 * dl_unlitDepth && coord.xy == clamp(coord.xy, 0.0, 1.0) ? 0.0 : lit;
}

// The side of a cascade's texel, in model units. For a spot or point light, it is that at the shaded point.
float shadowTexelSize(int cascade) {
    if (dl_isSun) return cascades.texelSize[dl_cascadeInUse(cascade)];
    vec3 w = abs(dl_fromLight(dl_shadedPoint));
    return cascades.texelSize[0] * max(dl_isPointLight ? max(w.x, max(w.y, w.z)) : w.x, cascades.near);
}

// The number of texels along a side of each cascade.
float shadowMapSize() { return cascades.size; }

// The model units from depth 0 to depth 1, which all cascades share.
float shadowDepthRange() { return cascades.depthRange; }

// The radius, in texels, of the part of the map in which a blocker at one depth hides some of the
// light's disc from a receiver at another. It is negative if the blocker is behind the receiver.
float dl_penumbraTexels(float receiverDepth, float blockerDepth, int cascade) {
    vec2 along = vec2(receiverDepth, blockerDepth) * cascades.depthRange;
    if (dl_isSun) return cascades.lightRadius * (along.x - along.y) / shadowTexelSize(cascade);
    vec2 w = cascades.near + max(along, 0.0);
    return cascades.lightRadius / w.y * (along.x - along.y) / (w.x * cascades.texelSize[0]);
}

// The same radius as a uv.
float shadowPenumbra(float receiverDepth, float blockerDepth, int cascade) {
    return dl_penumbraTexels(receiverDepth, blockerDepth, cascade) / cascades.size;
}
