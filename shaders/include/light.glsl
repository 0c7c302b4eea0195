// Where light comes from, for the sun, a spot light and a point light alike.
//
// A light is described by `axis`, the unit vector towards the sun or back along a spot's
// axis, and by a vec4. Its xyz is the position of a spot or point light. Its w is the
// distance from `axis` to a unit vector on the edge of the cone: 0 for the sun, and more
// than 2 for a point light. Any space will do, if all the arguments share it.

// The unit vector from a point towards the light.
vec3 dl_towardsLight(vec3 point, vec3 axis, vec4 light) {
    vec3 offset = light.xyz - point;
    float squared = dot(offset, offset);
    return light.w > 0.0 && squared > 1e-36 ? offset * inversesqrt(squared) : axis;
}

// How far a direction towards the light is from the cone's axis: 0 on it, and 1 on the cone's edge.
float dl_offAxis(vec3 towardsLight, vec3 axis, vec4 light) {
    return light.w > 0.0 ? distance(towardsLight, axis) / light.w : 0.0;
}
