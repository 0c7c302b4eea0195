// What stands around a file from Shadertoy, after <effect.glsl>. Row 0 is the bottom, and colours are encoded as sRGB.

layout(set = 0, binding = 16) uniform sampler2D iChannel0;
vec3 iResolution = vec3(resolution, 1.0);
float iTime = time;
int iFrame = frameIndex;

vec4 dl_fragCoord = vec4(dl_position.x, dl_values.size.y - dl_position.y, 0.5, 1.0);
#define gl_FragCoord dl_fragCoord
#define dFdy(value) (-dFdy(value))
#define HW_PERFORMANCE 1

// The file may give these names its own meaning, which a macro would not allow.
#undef SHADOW_BINDING
#undef thisPixel
ivec2 thisPixel = ivec2(dl_position);

// As on the site, the call comes ahead of the file, where a macro called mainImage cannot reach it.
void mainImage(out vec4 fragColor, in vec2 fragCoord);

vec4 effect(vec2 uv) {
    vec4 color;
    mainImage(color, dl_fragCoord.xy);
    // A browser's canvas clamps infinity, and stores 0 for NaN. Many files rely on both.
    bvec3 isNaN = greaterThan(floatBitsToUint(color.rgb) & 0x7FFFFFFFu, uvec3(0x7F800000u));
    vec3 encoded = clamp(mix(color.rgb, vec3(0.0), isNaN), 0.0, 1.0);
    return vec4(dl_isMap ? encoded : decodeSRGB(encoded), 1.0);
}
