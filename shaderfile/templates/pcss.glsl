// Percentage-closer soft shadows: sharp where a thing touches the ground, and softer further away.
//
//     depthlookup compare --scene courtyard --shader FILE --shadow-sun-size 4
//
// After Randima Fernando, "Percentage-Closer Soft Shadows" (2005). The
// light's size is --shadow-sun-size for the sun, and --light-size for the others.
//
// There are three steps: find the mean depth of what blocks the light, work out from that
// how wide the penumbra is, and average comparisons over a disc of that width.

#pragma role(shadow)

#pragma integer(searchTaps, 16, 2, 64)
#pragma integer(filterTaps, 32, 1, 128)
#pragma slider(narrowest, 1.2, 0.0, 8.0)   // the least radius in texels, which hides the texels' steps
#pragma slider(widest, 64.0, 8.0, 256.0)   // the greatest radius in texels
#pragma slider(lift, 1.0, 0.0, 8.0)        // along the normal, in texels

// A point to be shaded, in one cascade.
struct Receiver {
    vec3 coord;
    vec2 slope; // how its surface's depth changes with uv
};

// Follows two lines in the surface into the map, and solves for the plane through them.
Receiver receiverIn(int cascade, vec3 position, vec3 normal) {
    float texel = shadowTexelSize(cascade);
    vec3 lifted = position + normal * lift * texel, coord = shadowCoord(lifted, cascade);
    vec3 tangent = normalize(cross(normal, abs(normal.x) < 0.9 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
    vec3 a = shadowCoord(lifted + 4.0 * texel * tangent, cascade) - coord;
    vec3 b = shadowCoord(lifted + 4.0 * texel * cross(normal, tangent), cascade) - coord;
    vec3 plane = cross(a, b);
    // A surface that the light only grazes has no useful slope, and nor has one at the rim of a spot's cone.
    bool usable = dot(normal, viewLightDirection) > 0.05 && max(a.z, b.z) < 0.5 && plane.z != 0.0;
    return Receiver(coord, usable ? -plane.xy / plane.z : vec2(0.0));
}

// The i-th of some taps on a spiral that covers a disc evenly. It follows the surface where
// that rises towards the light, or a wide filter would find the surface in its own shadow.
vec3 tap(Receiver r, float turn, int i, float radius) {
    float angle = turn + 2.3999632 * float(i); // the golden angle
    vec2 offset = radius * vec2(cos(angle), sin(angle));
    return r.coord + vec3(offset, min(dot(r.slope, offset), 0.0));
}

// The radius, as a uv, over which a blocker at some depth hides part of the light.
float penumbra(Receiver r, float blockerDepth, int cascade) {
    return clamp(shadowPenumbra(r.coord.z, blockerDepth, cascade), narrowest / shadowMapSize(), widest / shadowMapSize());
}

float litIn(int cascade, vec3 position, vec3 normal) {
    Receiver r = receiverIn(cascade, position, normal);
    if (r.coord.z > 1.0) return 0.0; // outside a spot light's cone
    // Each pixel turns its spiral by another angle, which changes bands into fine grain.
    float turn = 6.2831853 * pixelNoise(viewToUV(position));

    // A blocker could be as near to the light as depth 0. The taps crowd at the centre, where thin ones are missed.
    float reach = penumbra(r, 0.0, cascade);
    vec2 blockers = vec2(0.0); // the sum of their depths, and their number
    for (int i = 0; i < searchTaps; i++) {
        float along = float(i) / float(searchTaps - 1);
        vec3 at = tap(r, turn, i, reach * along * along);
        float depth = shadowDepth(at.xy, cascade);
        if (depth < at.z) blockers += vec2(depth, 1.0);
    }
    if (blockers.y == 0.0) return 1.0;

    float radius = penumbra(r, blockers.x / blockers.y, cascade), lit = 0.0;
    for (int i = 0; i < filterTaps; i++) {
        lit += shadowCompare(tap(r, turn, i, radius * sqrt((float(i) + 0.5) / float(filterTaps))), cascade);
    }
    return lit / float(filterTaps);
}

vec4 effect(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0);
    vec3 position = viewPosition(uv), normal = viewNormal(uv);
    if (dot(normal, viewLightDirection) <= 0.0) return vec4(0.0);

    // Near the end of one of the sun's cascades, the next is mixed in to hide the seam.
    int cascade = cascadeAt(position);
    float lit = litIn(cascade, position, normal), fade = cascadeFade(position, cascade);
    return vec4(fade > 0.0 ? mix(lit, litIn(cascade + 1, position, normal), fade) : lit);
}
