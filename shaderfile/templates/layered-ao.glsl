// Ambient occlusion from several depth layers, so that what the camera cannot see occludes too.
//
//     depthlookup compare --scene courtyard --shader FILE --frames 16
//
// After Louis Bavoil and Miguel Sainz, "Multi-Layer Dual-Resolution Screen-Space Ambient Occlusion" (2009).
//
// One layer must guess how deep each thing is. With more, a ray can count the surfaces between itself
// and the camera. If it passes behind a solid, the count changes by two. If it passes through a
// surface, the count changes by one. While the camera stands still, the frames are averaged.

#pragma role(ao)
#pragma pass(layers, rgba32f)  // the four depths in one texel, so that a step reads one texture
#pragma pass(mean, r32f)

#pragma integer(rays, 4, 1, 32)
#pragma integer(steps, 16, 1, 64)
#pragma integer(layerCount, 4, 1, 4)
#pragma slider(thickness, 0.5, 0.0, 4.0)  // in AO radii: a ray further than this from every layer has hit none
#pragma slider(slope, 3.0, 1.0, 16.0)     // a layer whose depth changes by more, for the length of a step, has an edge there
#pragma slider(lift, 0.7, 0.0, 8.0)       // in pixels: too little, and a surface blocks its own rays

// Turns two numbers in 0…1 into a cosine-weighted direction about a normal.
vec3 hemisphere(vec3 normal, float u, float v) {
    vec3 tangent = normalize(cross(normal, abs(normal.x) < 0.9 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
    float angle = 6.2831853 * v;
    return sqrt(u) * (cos(angle) * tangent + sin(angle) * cross(normal, tangent)) + sqrt(1.0 - u) * normal;
}

vec4 layers(vec2 uv) {
    vec4 depths;
    for (int i = 0; i < 4; i++) {
        float z = layerDepth(uv, i);
        depths[i] = i < layerCount && z < camera.far ? z : 1e30;
    }
    return depths;
}

// Whether a ray meets a surface. It starts in front of them all.
bool isBlocked(vec3 start, vec3 ray, float jitter) {
    vec4 wasBehind = vec4(-1e30);
    vec3 last = start;
    for (int i = 0; i < steps; i++) {
        // The steps are short at first, where small things matter. The last is at the ray's end.
        float along = min((float(i) + jitter) / (float(steps) - 0.999), 1.0);
        vec3 point = start + ray * along * sqrt(along);
        if (-point.z < camera.near) break;

        // How far the point is behind each layer. Past the picture's edge, the edge stands in.
        vec4 behind = -point.z - layersAt(ivec2(project(point)));
        vec4 crossed = abs(step(0.0, behind) - step(0.0, wasBehind));

        // A thin thing's two sides are crossed in one step. The ray was close to them before, and still is.
        vec4 stayedClose = step(abs(behind - wasBehind), vec4(slope * distance(point, last)));
        if (dot(crossed, stayedClose) > 0.0) return true;
        // An odd count may also mean the edge of a single sheet, such as a curtain. But that may be far away.
        bool isNear = any(lessThan(abs(behind), vec4(thickness * aoRadius)));
        bool isCountKnown = max(behind.w, wasBehind.w) < 0.0;
        if (isNear && isCountKnown && mod(dot(crossed, vec4(1.0)), 2.0) == 1.0) return true;

        wasBehind = behind;
        last = point;
    }
    return false;
}

vec4 mean(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0);
    vec3 normal = meshNormal(uv);
    vec3 start = viewPosition(uv) + normal * lift * pixelSizeAt(linearDepth(uv));

    float free = 0.0;
    for (int i = 0; i < rays; i++) {
        // Multiples of irrational numbers spread evenly, so each frame's rays fill the gaps in those before.
        float n = float(stillFrames % 1024 * rays + i);
        vec3 spread = fract(whiteNoise(uv, 0) + n * vec3(0.819173, 0.671044, 0.549700));
        free += isBlocked(start, hemisphere(normal, spread.x, spread.y) * aoRadius, spread.z) ? 0.0 : 1.0;
    }
    return vec4(mix(meanBefore(thisPixel).r, free / float(rays), 1.0 / float(stillFrames + 1)));
}

vec4 effect(vec2 uv) { return meanAt(thisPixel); }
