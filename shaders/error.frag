#version 450
// How far a map is from the ray tracer's, as reference.Compare defines it.

#include <color.glsl>
#include <depth.glsl>

const int depth = 0, direction = 2, fraction = 3, color = 4; // as scene.MapKind numbers them
layout(constant_id = 0) const int kind = depth;

layout(set = 0, binding = 2) uniform sampler2D result;
layout(set = 0, binding = 3) uniform sampler2D reference; // w is 1 where a ray hit

layout(location = 0) out float error;

void main() {
    vec4 want = texelFetch(reference, thisPixel, 0);
    vec3 got = texelFetch(result, thisPixel, 0).xyz;
    if (kind == fraction) got.x = isFinite(got.xxxx) ? clamp(got.x, 0.0, 1.0) : 1.0; // as it is exported
    if (kind == depth) got.x = isBackground(thisPixel) ? 0.0 : linearDepth(thisPixel);
    error = abs(got.x - want.x);
    if (kind == direction) error = got == vec3(0.0) ? 90.0 : degrees(atan(length(cross(got, want.xyz)), dot(got, want.xyz)));
    if (kind == color) error = distance(got, want.xyz);
    if (want.w == 0.0) error = 0.0;
}
