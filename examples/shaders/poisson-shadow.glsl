// A Poisson-disc shadow filter, turned by a different angle at each pixel.
//
//     depthlookup --scene courtyard --shader poisson-shadow.glsl --view color

#pragma role(shadow)

#pragma slider(radius, 2.0, 0.0, 12.0)   // texels
#pragma slider(lift, 0.5, 0.0, 4.0)      // along the normal, in filter radii
#pragma toggle(rotate, true)

// Points in the unit disc, no two of them closer than 0.34.
const vec2 disc[16] = {
    vec2(0.02, -0.00), vec2(-0.48, -0.56), vec2(-0.28, 0.66), vec2(0.58, 0.48),
    vec2(0.36, -0.65), vec2(0.79, -0.26), vec2(-0.71, 0.08), vec2(0.43, 0.01),
    vec2(0.22, 0.84), vec2(-0.70, 0.51), vec2(0.03, -0.42), vec2(-0.08, -0.85),
    vec2(-0.31, -0.14), vec2(0.13, 0.39), vec2(0.80, 0.18), vec2(-0.78, -0.32),
};

vec4 effect(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0);
    vec3 position = viewPosition(uv), normal = viewNormal(uv);
    if (dot(normal, viewLightDirection) <= 0.0) return vec4(0.0);

    // A wider filter reaches further up a slope, and needs more room above it.
    int cascade = cascadeAt(position);
    vec3 coord = shadowCoord(position + normal * lift * (radius + 1.0) * shadowTexelSize(cascade), cascade);

    float angle = rotate ? 6.2831853 * pixelNoise(uv) : 0.0;
    mat2 toMap = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * radius / shadowMapSize();
    float lit = 0.0;
    for (int i = 0; i < disc.length(); i++) lit += shadowCompare(coord + vec3(toMap * disc[i], 0.0), cascade);
    return vec4(lit / float(disc.length()));
}
