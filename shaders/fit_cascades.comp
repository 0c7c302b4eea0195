#version 450
// Fits the sun's cascades to the surfaces in the depth buffer, after Lauritzen, Salvi and
// Lefohn's "Sample Distribution Shadow Maps". It splits the range of z that is really
// seen, and crops each cascade to the part of the sun's view that its slice's surfaces cover.
// One work group does it all.

#include <camera.glsl>
#include <cascades.glsl>

const int threads = 128; // the most that every device allows
layout(local_size_x = threads) in;

layout(set = 0, binding = 1) uniform sampler2D tileRanges;
layout(set = 0, binding = 2) uniform Uncropped { dl_Cascades cascades; };
layout(set = 0, binding = 3) uniform Fit {
    ivec2 tiles;
    ivec2 cropped;     // the first cascade to fit, and the one after the last. All of those start as copies
    vec2 covered;      // the range of z that they serve
    float tileSide;    // pixels
    float logarithmic; // 0 spaces the cascades evenly, and 1 logarithmically
    float fadeShare;
    float innerShare;  // of a cascade's side, inside its border
    float deepestFirst; // the most that the first slice's end may be over its start, or 0 for no limit
};
layout(set = 0, binding = 4, std140) buffer Fitted { dl_Cascades fitted; };

// Cropping closer than this would magnify float32's rounding to a visible share of a texel.
const float narrowestCrop = 1.0 / 256.0;

// A box holds its least x and y, and then its greatest.
const vec4 emptyBox = vec4(3e38, 3e38, -3e38, -3e38);
vec4 join(vec4 a, vec4 b) { return vec4(min(a.xy, b.xy), max(a.zw, b.zw)); }

shared vec4 boxes[threads];

// Joins the boxes of all the threads, and gives each thread the result.
vec4 joinAll(vec4 box) {
    uint thread = gl_LocalInvocationIndex;
    barrier();
    boxes[thread] = box;
    for (uint stride = threads / 2; stride > 0; stride /= 2) {
        barrier();
        if (thread < stride) boxes[thread] = join(boxes[thread], boxes[thread + stride]);
    }
    barrier();
    return boxes[0];
}

ivec2 tileAt(int index) { return ivec2(index % tiles.x, index / tiles.x); }

// The least and greatest z of this thread's tiles, as a box.
vec4 visibleRange() {
    vec4 box = emptyBox;
    for (int i = int(gl_LocalInvocationIndex); i < tiles.x * tiles.y; i += threads) {
        box = join(box, texelFetch(tileRanges, tileAt(i), 0).xxyy);
    }
    return box;
}

// The box, in the uncropped cascade's uv, around what this thread's tiles hold between two z.
vec4 sliceBox(float from, float to) {
    vec4 box = emptyBox;
    for (int i = int(gl_LocalInvocationIndex); i < tiles.x * tiles.y; i += threads) {
        vec2 range = texelFetch(tileRanges, tileAt(i), 0).xy;
        range = vec2(max(range.x, from), min(range.y, to));
        if (range.x > range.y) continue;
        for (int corner = 0; corner < 8; corner++) {
            vec2 pixel = vec2(tileAt(i) + ivec2(corner & 1, corner >> 1 & 1)) * tileSide;
            vec3 point = unproject(min(pixel, camera.resolution), corner < 4 ? range.x : range.y);
            box = join(box, (cascades.fromView[cropped.x] * vec4(point, 1.0)).xyxy);
        }
    }
    return box;
}

void cropCascade(int cascade, vec4 box) {
    box = vec4(max(box.xy, 0.0), min(box.zw, 1.0)); // no caster lies outside
    if (box.x > box.z || box.y > box.w) box = vec4(0.0, 0.0, 1.0, 1.0); // no pixel will read it
    float scale = min(innerShare / max(max(box.z - box.x, box.w - box.y), narrowestCrop), 1.0 / narrowestCrop);
    vec2 center = 0.5 * (box.xy + box.zw);
    if (scale <= 1.0) { // tiles overhang the surfaces, and the uncropped cascade is sure to hold them
        scale = 1.0;
        center = vec2(0.5);
    }
    mat4 crop = mat4(1.0);
    crop[0].x = crop[1].y = scale;
    crop[3].xy = 0.5 - scale * center;
    fitted.fromView[cascade] = crop * cascades.fromView[cropped.x];
    fitted.crop[cascade] = vec4(vec2(scale), scale * (1.0 - 2.0 * center));
    fitted.texelSize[cascade] = cascades.texelSize[cascade] / scale;
    fitted.depthBias[cascade] = cascades.depthBias[cascade] / scale;
}

// Where the i-th of some slices of a range ends, counting from 1.
float sliceEnd(vec2 range, int i, int count) {
    float share = float(i) / float(count), end = mix(range.x, range.y, share);
    if (camera.perspective == 0.0) return end;
    end = mix(end, range.x * pow(range.y / range.x, share), logarithmic);
    float first = deepestFirst * range.x;
    return first == 0.0 || i == count ? end : min(end, first * pow(range.y / first, float(i - 1) / float(count - 1)));
}

void main() {
    bool writes = gl_LocalInvocationIndex == 0;
    if (writes) fitted = cascades;
    vec2 range = joinAll(visibleRange()).xz;
    range = vec2(max(range.x, covered.x), min(range.y, covered.y));
    if (range.x > range.y) range = vec2(1.0); // nothing is in view

    float from = range.x, previousEnd = range.x;
    for (int cascade = cropped.x; cascade < cropped.y; cascade++) {
        float end = sliceEnd(range, cascade - cropped.x + 1, cropped.y - cropped.x);
        float fadeFrom = mix(end, previousEnd, fadeShare);
        // The slices overlap a little, because a pixel's z is rounded differently when it is shaded.
        vec4 box = joinAll(sliceBox(from - 1e-4 * abs(from), end + 1e-4 * abs(end)));
        if (writes) cropCascade(cascade, box);
        if (writes && cascade + 1 < cropped.y) {
            fitted.fadeFrom[cascade] = fadeFrom;
            fitted.end[cascade] = end;
        }
        from = fadeFrom;
        previousEnd = end;
    }
}
