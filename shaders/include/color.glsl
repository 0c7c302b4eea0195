// The sRGB transfer functions of IEC 61966-2-1.

vec3 encodeSRGB(vec3 linear) {
    return mix(1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}

vec3 decodeSRGB(vec3 encoded) {
    return mix(pow((encoded + 0.055) / 1.055, vec3(2.4)), encoded / 12.92, lessThan(encoded, vec3(0.04045)));
}

// What NaN and infinity are drawn in.
const vec4 warningColor = vec4(1.0, 0.0, 1.0, 1.0);

// Tests the bits, because a driver may assume that isnan is never true.
bool isFinite(vec4 v) { return all(lessThan(floatBitsToUint(v) & 0x7FFFFFFFu, uvec4(0x7F800000u))); }
