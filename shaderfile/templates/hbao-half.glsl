// Horizon-based ambient occlusion at half resolution, brought back to full size along surfaces.
//
//     depthlookup compare --scene courtyard --shader FILE
//
// After Louis Bavoil, Miguel Sainz and Rouslan Dimitrov, "Image-Space Horizon-Based Ambient
// Occlusion" (2008), and Johannes Kopf and others, "Joint Bilateral Upsampling" (2007).
//
// The first pass walks across the depth buffer in a few directions, and finds how high the
// horizon stands over the surface in each. All that lies below the horizon counts as blocked.

#pragma role(ao)
#pragma pass(horizons, 0.5, r16f)

#pragma integer(directions, 6, 1, 32)
#pragma integer(steps, 8, 1, 32)
#pragma slider(angleBias, 5.0, 0.0, 45.0)  // in degrees: a lower horizon is only a facet of a curve
#pragma slider(falloff, 4.0, 1.0, 16.0)    // an occluder counts for 1 - (distance / aoRadius)^falloff
#pragma slider(strength, 1.0, 0.0, 4.0)
#pragma slider(tolerance, 6.0, 0.1, 32.0)  // in pixels: how far off a pixel's plane the upsampling may reach

// The pixel of the picture for which a texel of the small pass stands.
ivec2 pixelOf(ivec2 texel) { return 2 * texel; }

// The share of the light that is blocked along one direction, which is a unit vector in the surface's plane.
float occlusionAlong(vec3 position, vec3 normal, vec3 direction, float jitter) {
    vec2 from = project(position);
    float pixel = pixelSizeAt(-position.z);
    // The walk follows the direction's image. It is as long as the AO radius would look from here.
    vec2 heading = normalize(project(position + direction * pixel) - from + 1e-9);
    float reach = min(aoRadius / pixel, length(resolution));

    float horizon = sin(radians(angleBias)), occlusion = 0.0;
    for (int i = 0; i < steps; i++) {
        // The steps are short at first, where small things matter.
        float along = (float(i) + jitter) / float(steps);
        ivec2 at = ivec2(from + heading * (1.5 + reach * along * along));
        vec3 offset = viewPosition(at) - position;
        float range = length(offset), sine = dot(offset, normal) / max(range, 1e-30);
        if (sine > horizon && range < aoRadius && !isBackground(at)) {
            // The paper weighs all directions alike, and has the sines themselves. Their squares weigh by the cosine.
            occlusion += (sine * sine - horizon * horizon) * (1.0 - pow(range / aoRadius, falloff));
            horizon = sine;
        }
    }
    return occlusion;
}

vec4 horizons(vec2 uv) {
    ivec2 pixel = pixelOf(thisPixel);
    if (isBackground(pixel)) return vec4(1.0);
    vec3 position = viewPosition(pixel), normal = viewNormal(pixel);
    vec3 tangent = normalize(cross(normal, abs(normal.x) < 0.9 ? vec3(1, 0, 0) : vec3(0, 1, 0)));

    float occlusion = 0.0;
    for (int i = 0; i < directions; i++) {
        // Each texel of a 4×4 block turns its directions, and shifts its steps, by another amount.
        float place = float(i) + pixelNoise(uv), angle = 6.2831853 * place / float(directions);
        vec3 direction = cos(angle) * tangent + sin(angle) * cross(normal, tangent);
        occlusion += occlusionAlong(position, normal, direction, fract(16.0 * place * 0.618034));
    }
    return vec4(1.0 - strength * occlusion / float(directions));
}

// Averages the 4×4 texels around a pixel, which removes the noise. Texels on
// other surfaces count for almost nothing, which keeps the edges sharp.
vec4 effect(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0);
    vec3 position = viewPosition(uv), normal = viewNormal(uv);
    float allowed = tolerance * pixelSizeAt(-position.z);

    vec2 sum = vec2(0.0);
    for (int i = 0; i < 16; i++) {
        ivec2 texel = thisPixel / 2 + ivec2(i % 4, i / 4) - 1, pixel = pixelOf(texel);
        float offPlane = abs(dot(viewPosition(pixel) - position, normal));
        float weight = max(1.0 - offPlane / allowed, 0.0) * max(dot(viewNormal(pixel), normal), 0.0);
        sum += vec2(horizonsAt(texel).r, 1.0) * (weight + 1e-4);
    }
    return vec4(sum.x / sum.y);
}
