// A warm sun and a cool sky, in linear light. A spot or point light takes the sun's place.
//
// A lit colour's alpha is the sun's share of the light. That is enough for a
// later pass to shadow the sun and occlude the sky, each without the other.

const vec3 sunColor = vec3(1.0, 0.94, 0.82);
const vec3 skyColor = vec3(0.86, 0.93, 1.0);

// facing is the cosine between the normal and the direction to the light.
// beam is the light's strength here, from 0 to 1.
vec4 lit(vec3 albedo, float facing, float beam) {
    float sun = 0.72 * beam * max(facing, 0.0);
    float sky = 0.34 + 0.11 * facing; // brighter towards the sun, so that shapes in the shade still read
    return vec4(albedo * (sun * sunColor + sky * skyColor), sun / (sun + sky));
}

vec4 lit(vec3 albedo, float facing) { return lit(albedo, facing, 1.0); }

vec3 occluded(vec4 litColor, float sunVisible, float skyVisible) {
    vec3 sun = litColor.a * sunColor, sky = (1.0 - litColor.a) * skyColor;
    return litColor.rgb * (sun * sunVisible + sky * skyVisible) / (sun + sky);
}
