// Ambient occlusion: send a few short rays from each pixel through the depth buffer.
//
//     depthlookup         --scene courtyard --shader FILE
//     depthlookup compare --scene courtyard --shader FILE
//
// The right answer is the cosine-weighted share of the hemisphere that is free
// within aoRadius. docs/tutorial.md brings this file closer to it, and
// docs/shaders.md lists all that you can call.

#pragma role(ao)

// Each of these is a variable here, a control in the overlay and a name for --set and --sweep.
#pragma integer(rays, 4, 1, 32)            // name, default, minimum, maximum
#pragma integer(steps, 4, 1, 16)
#pragma slider(thickness, 0.25, 0.0, 4.0)  // how deep a surface is taken to be, in AO radii

// Turns two numbers in 0…1 into a cosine-weighted direction about the z axis.
vec3 hemisphere(float u, float v) {
    float angle = 6.2831853 * v;
    return vec3(sqrt(u) * vec2(cos(angle), sin(angle)), sqrt(1.0 - u));
}

// Whether a point in view space lies inside something that the camera sees.
bool isSolid(vec3 point) {
    vec2 uv = viewToUV(point);
    if (-point.z < camera.near || uv != clamp(uv, 0.0, 1.0) || isBackground(uv)) return false;
    float behind = -point.z - linearDepth(uv);
    return behind > 0.0 && behind < thickness * aoRadius;
}

// Called for each pixel, with (0,0) at the top left. Red is 1 for open and 0 for occluded.
vec4 effect(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0);
    vec3 normal = viewNormal(uv);
    vec3 tangent = normalize(cross(normal, abs(normal.x) < 0.9 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
    mat3 toView = mat3(tangent, cross(normal, tangent), normal);
    // Start a pixel off the surface, or it would block its own rays.
    vec3 start = viewPosition(uv) + normal * pixelSizeAt(linearDepth(uv));

    // This number, from 0 to 1, picks the rays. For now every pixel sends the same ones.
    float choice = 0.5;

    float free = 0.0;
    for (int i = 0; i < rays; i++) {
        // Multiples of an irrational number spread evenly, however many are taken.
        float u = (float(i) + choice) / float(rays), n = 16.0 * (float(i) + choice);
        vec3 ray = toView * hemisphere(u, 0.618034 * n) * aoRadius;
        bool blocked = false;
        for (int j = 0; j < steps; j++) {
            blocked = blocked || isSolid(start + ray * (float(j) + fract(0.754878 * n)) / float(steps));
        }
        free += blocked ? 0.0 : 1.0;
    }
    return vec4(free / float(rays));
}
