// Screen-space ambient occlusion from scattered points, with a blur of its own.
//
//     depthlookup compare --scene courtyard --shader FILE
//
// After Martin Mittring, "Finding Next Gen: CryEngine 2" (2007), with the hemisphere of
// Dominic Filion and Rob McNaughton, "StarCraft II: Effects and Techniques" (2008).
//
// The first pass scatters points over each surface, and counts those that lie inside
// something. Neighbouring pixels use different points, so that a blur adds up their work.

#pragma role(ao)
#pragma pass(raw, r16f)
#pragma pass(across, r16f)

#pragma integer(samples, 16, 1, 128)
#pragma slider(thickness, 0.75, 0.0, 4.0)  // how deep a surface is taken to be, in AO radii
#pragma slider(lift, 1.0, 0.0, 8.0)        // in pixels: too little, and a surface hides its own points
#pragma slider(power, 1.6, 0.25, 4.0)      // one blocked point blocks a whole ray, so a count finds too little
#pragma slider(tolerance, 2.0, 0.1, 16.0)  // in pixels: how far off a pixel's plane the blur may reach

// Turns two numbers in 0…1 into a cosine-weighted direction about a normal.
vec3 hemisphere(vec3 normal, float u, float v) {
    vec3 tangent = normalize(cross(normal, abs(normal.x) < 0.9 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
    float angle = 6.2831853 * v;
    return sqrt(u) * (cos(angle) * tangent + sin(angle) * cross(normal, tangent)) + sqrt(1.0 - u) * normal;
}

// Whether a point lies just behind what the camera sees. Far behind it, there is probably open air.
bool isSolid(vec3 point) {
    vec2 uv = viewToUV(point);
    float behind = -point.z - linearDepth(uv);
    return -point.z > camera.near && !isBackground(uv) && behind > 0.0 && behind < thickness * aoRadius;
}

vec4 raw(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0);
    vec3 normal = viewNormal(uv);
    vec3 start = viewPosition(uv) + normal * lift * pixelSizeAt(linearDepth(uv));

    float free = 0.0;
    for (int i = 0; i < samples; i++) {
        // Multiples of irrational numbers spread evenly, however many are taken.
        float place = float(i) + pixelNoise(uv);
        vec2 spread = fract(16.0 * place * vec2(0.754878, 0.569840));
        vec3 direction = hemisphere(normal, place / float(samples), spread.x);
        free += isSolid(start + direction * aoRadius * spread.y) ? 0.0 : 1.0;
    }
    return vec4(free / float(samples));
}

// The weight of the pixel some steps away. pixelNoise repeats every four pixels, so the blur
// is four wide: five pixels, with half weight at the ends. Another surface gets no weight.
float weight(ivec2 axis, int steps) {
    ivec2 other = thisPixel + axis * steps;
    float offPlane = abs(dot(viewPosition(other) - viewPosition(thisPixel), viewNormal(thisPixel)));
    float sameSurface = max(1.0 - offPlane / (tolerance * pixelSizeAt(linearDepth(thisPixel))), 0.0);
    return (abs(steps) == 2 ? 0.5 : 1.0) * sameSurface;
}

// A blur along the rows and then one down the columns read 10 pixels, where a square would read 25.
vec4 across(vec2 uv) {
    vec2 sum = vec2(0.0);
    for (int x = -2; x <= 2; x++) sum += vec2(rawAt(thisPixel + ivec2(x, 0)).r, 1.0) * weight(ivec2(1, 0), x);
    return vec4(sum.x / sum.y);
}

vec4 effect(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0);
    vec2 sum = vec2(0.0);
    for (int y = -2; y <= 2; y++) sum += vec2(acrossAt(thisPixel + ivec2(0, y)).r, 1.0) * weight(ivec2(0, 1), y);
    return vec4(pow(sum.x / sum.y, power));
}
