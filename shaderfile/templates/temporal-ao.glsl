// Ambient occlusion from a few rays in each frame, averaged over frames as the camera moves.
//
//     depthlookup compare --scene courtyard --shader FILE --frames 16
//
// After Oliver Mattausch, Daniel Scherzer and Michael Wimmer, "High-Quality
// Screen-Space Ambient Occlusion using Temporal Coherence" (2010).
//
// Each pixel looks up where its surface was in the last frame, and adds new rays to the mean that
// it finds there. If another surface was in that place, it has just come into view, and starts again.

#pragma role(ao)
#pragma pass(surface, rgba32f)  // the world position, for the next frame to check against
#pragma pass(mean, rg32f)       // the mean, and the number of frames in it

#pragma integer(rays, 4, 1, 32)
#pragma integer(steps, 12, 1, 32)
#pragma slider(thickness, 0.45, 0.0, 4.0)  // how deep a surface is taken to be, in AO radii
#pragma slider(lift, 0.7, 0.0, 8.0)        // in pixels: too little, and a surface blocks its own rays
#pragma integer(memory, 32, 1, 64)         // in frames: more gives less noise, but lags behind change
#pragma slider(tolerance, 2.0, 0.1, 16.0)  // in pixels: how far off its plane a surface still counts as the same

// Turns two numbers in 0…1 into a cosine-weighted direction about a normal.
vec3 hemisphere(vec3 normal, float u, float v) {
    vec3 tangent = normalize(cross(normal, abs(normal.x) < 0.9 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
    float angle = 6.2831853 * v;
    return sqrt(u) * (cos(angle) * tangent + sin(angle) * cross(normal, tangent)) + sqrt(1.0 - u) * normal;
}

// Whether a point lies just behind what the camera sees. Past the picture's edge, the edge stands in.
bool isSolid(vec3 point) {
    vec2 uv = viewToUV(point);
    float behind = -point.z - linearDepth(uv);
    return -point.z > camera.near && !isBackground(uv) && behind > 0.0 && behind < thickness * aoRadius;
}

// The share of this frame's rays that are free.
float sendRays(vec2 uv) {
    vec3 normal = viewNormal(uv);
    vec3 start = viewPosition(uv) + normal * lift * pixelSizeAt(linearDepth(uv));
    float free = 0.0;
    for (int i = 0; i < rays; i++) {
        // Multiples of irrational numbers spread evenly, so each frame's rays fill the gaps in those before.
        float n = float(frameIndex % 1024 * rays + i);
        vec3 spread = fract(whiteNoise(uv, 0) + n * vec3(0.819173, 0.671044, 0.549700));
        vec3 ray = hemisphere(normal, spread.x, spread.y) * aoRadius;
        bool blocked = false;
        for (int j = 0; j < steps && !blocked; j++) blocked = isSolid(start + ray * (float(j) + spread.z) / float(steps));
        free += blocked ? 0.0 : 1.0;
    }
    return free / float(rays);
}

vec4 surface(vec2 uv) { return isBackground(uv) ? vec4(0.0) : vec4(worldPosition(uv), 1.0); }

// Blends the last frame's four nearest pixels, but only those that showed this pixel's surface.
vec2 history(vec2 uv) {
    vec2 before = previousUV(viewPosition(uv));
    if (before != clamp(before, 0.0, 1.0)) return vec2(0.0);
    vec2 at = before * resolution - 0.5;
    float allowed = tolerance * pixelSizeAt(linearDepth(uv));

    vec3 sum = vec3(0.0);
    for (int i = 0; i < 4; i++) {
        ivec2 pixel = ivec2(floor(at)) + ivec2(i % 2, i / 2);
        vec4 was = surfaceBefore(pixel);
        vec2 nearness = 1.0 - abs(at - vec2(pixel));
        bool same = was.w > 0.0 && abs(dot(was.xyz - worldPosition(uv), worldNormal(uv))) < allowed;
        if (same) sum += vec3(meanBefore(pixel).rg, 1.0) * nearness.x * nearness.y;
    }
    return sum.z > 0.01 ? sum.xy / sum.z : vec2(0.0);
}

vec4 mean(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0, 0.0, 0.0, 0.0);
    vec2 past = history(uv);
    float frames = min(past.y + 1.0, float(memory));
    return vec4(mix(past.x, sendRays(uv), 1.0 / frames), frames, 0.0, 0.0);
}

vec4 effect(vec2 uv) { return meanAt(thisPixel); }
