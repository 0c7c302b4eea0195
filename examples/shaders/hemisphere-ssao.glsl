// Classic SSAO: scatter points in the hemisphere over each pixel, and count those
// that lie behind the depth buffer.
//
//     depthlookup compare --scene courtyard --shader hemisphere-ssao.glsl --shader-denoise

#pragma role(ao)

#pragma integer(samples, 16, 1, 128)
#pragma slider(bias, 1.0, 0.0, 8.0)     // pixel widths
#pragma slider(power, 2.0, 0.25, 4.0)   // a ray is blocked if any of its points is, so counting points finds too little

// The i-th point of a cosine-weighted hemisphere of radius 1 about the z axis.
vec3 kernel(int i, float turn) {
    float u = (float(i) + 0.5) / float(samples), angle = 6.2831853 * (0.618034 * float(i) + turn);
    float reach = mix(0.1, 1.0, fract(0.754878 * float(i) + 4.0 * turn));
    return reach * vec3(sqrt(u) * vec2(cos(angle), sin(angle)), sqrt(1.0 - u));
}

vec4 effect(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0);
    vec3 normal = viewNormal(uv);
    vec3 tangent = normalize(cross(normal, abs(normal.x) < 0.9 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
    mat3 toView = mat3(tangent, cross(normal, tangent), normal);
    float z = linearDepth(uv);
    vec3 center = viewPosition(uv) + normal * bias * pixelSizeAt(z);

    float hidden = 0.0;
    for (int i = 0; i < samples; i++) {
        vec3 point = center + toView * kernel(i, pixelNoise(uv)) * aoRadius;
        if (-point.z < camera.near) continue;
        float surface = linearDepth(viewToUV(point));
        // What is far in front hides the point from the camera, but not from the sky.
        if (surface < -point.z) hidden += 1.0 - smoothstep(0.5, 1.5, abs(z - surface) / aoRadius);
    }
    return vec4(pow(max(1.0 - hidden / float(samples), 0.0), power));
}
