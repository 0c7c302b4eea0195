// Screen-space contact shadows: march from each pixel towards the sun through the
// depth buffer, to restore the fine shadows that a coarse shadow map loses.
//
//     depthlookup --scene courtyard --shader contact-shadows.glsl --view color

#pragma role(shadow)

#pragma slider(reach, 0.02, 0.001, 0.5)      // in radii of the scene
#pragma slider(thickness, 0.005, 0.0, 0.1)   // likewise
#pragma integer(steps, 16, 1, 128)
#pragma toggle(withShadowMap, true)

bool isBlocked(vec3 start, float jitter) {
    vec3 stride = viewLightDirection * reach * camera.sceneRadius / float(steps);
    for (int i = 0; i < steps; i++) {
        vec3 point = start + (float(i) + jitter) * stride;
        vec2 uv = viewToUV(point);
        if (-point.z < camera.near || uv != clamp(uv, 0.0, 1.0)) break;
        float behind = -point.z - linearDepth(uv);
        if (!isBackground(uv) && behind > 0.0 && behind < thickness * camera.sceneRadius) return true;
    }
    return false;
}

vec4 effect(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0);
    vec3 normal = viewNormal(uv);
    // A pixel's depth holds only at its centre, so start a pixel clear of the surface.
    vec3 start = viewPosition(uv) + normal * pixelSizeAt(linearDepth(uv));
    if (dot(normal, viewLightDirection) <= 0.0 || isBlocked(start, pixelNoise(uv))) return vec4(0.0);
    return vec4(withShadowMap ? builtinShadow(uv) : 1.0);
}
