// The built-in ways to read the shadow map. Include <shadow.glsl> first.

// A point to be shaded, in one cascade.
struct Receiver {
    int cascade;
    vec3 coord;
    vec2 slope; // its plane's change in depth over a texel
    vec3 ray;   // the unit vector from the light to it, along the cascade's u, v and depth
};

// The receiver's plane, some texels away. Only the side that rises towards the
// light is followed: on the other, a surface that curves up would shadow itself.
vec3 tap(Receiver r, vec2 texels) { return r.coord + vec3(texels / shadowMapSize(), min(dot(r.slope, texels), 0.0)); }

float hard(Receiver r) {
    vec2 center = (floor(r.coord.xy * shadowMapSize()) + 0.5) / shadowMapSize();
    return step(0.5, shadowCompare(vec3(center, r.coord.z), r.cascade));
}

// A smooth kernel four texels wide: blended comparisons a texel apart, weighted 1 2 1 each way.
// On each axis that gives four texels the weights 1-f, 2-f, 1+f and f, where f is the receiver's
// place between two texels. A blended comparison in the right place weighs a pair of them at once,
// so four comparisons do the work of nine. The idea is Ignacio Castaño's, from The Witness.
float pcf(Receiver r) {
    vec2 f = fract(r.coord.xy * shadowMapSize() - 0.5);
    vec2 lowWeight = 3.0 - 2.0 * f, highWeight = 1.0 + 2.0 * f;
    vec2 low = (2.0 - f) / lowWeight - 1.0 - f, high = f / highWeight + 1.0 - f;
    float top = lowWeight.x * shadowCompare(tap(r, low), r.cascade) + highWeight.x * shadowCompare(tap(r, vec2(high.x, low.y)), r.cascade);
    float bottom = lowWeight.x * shadowCompare(tap(r, vec2(low.x, high.y)), r.cascade) + highWeight.x * shadowCompare(tap(r, high), r.cascade);
    return (lowWeight.y * top + highWeight.y * bottom) / 16.0;
}

// Turning by the golden angle from each tap to the next spreads any number of them evenly.
const mat2 goldenTurn = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689);
const int searchTaps = 24, filterTaps = 48;
// A disc this many texels in radius blurs about as much as pcf does, and hides the texels' steps.
const float narrowestRadius = 1.4;

// Percentage-closer soft shadows, after Fernando: find how far off the blockers
// are, then filter over the disc that the light covers at that distance.
float pcss(Receiver r) {
    // Away from a perspective map's centre the disc falls on it as an ellipse, longer by 1/cos
    // along the radius. Following that keeps a penumbra's width the same across a seam.
    float cosine = max(r.ray.z, 0.25);
    mat2 stretch = mat2(1.0) + outerProduct(r.ray.xy, r.ray.xy) / (cosine * (1.0 + cosine));
    float widest = max(cascades.border * cosine, narrowestRadius);
    float reach = clamp(dl_penumbraTexels(r.coord.z, 0.0, r.cascade), narrowestRadius, widest);
    // Each pixel starts its spiral at another angle, which turns bands into fine grain.
    // The factors are those of the R2 sequence, which keeps neighbours' angles far apart.
    float angle = 6.2831853 * fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
    vec2 direction = vec2(cos(angle), sin(angle));

    float radii = 0.0, blockers = 0.0;
    for (int i = 0; i < searchTaps; i++, direction *= goldenTurn) {
        float along = float(i) / float(searchTaps - 1);
        float offset = reach * along * along; // crowded at the centre, where near and thin blockers are
        vec3 at = tap(r, offset * (stretch * direction));
        float radius = dl_penumbraTexels(at.z, shadowDepth(at.xy, r.cascade), r.cascade);
        float blocks = float(radius > 0.5 * offset); // what is far outside the light's cone is no blocker
        radii += blocks * radius;
        blockers += blocks;
    }

    float radius = clamp(radii / max(blockers, 1.0), narrowestRadius, widest), sum = 0.0;
    for (int i = 0; i < filterTaps; i++, direction *= goldenTurn) {
        sum += shadowCompare(tap(r, radius * sqrt((float(i) + 0.5) / float(filterTaps)) * (stretch * direction)), r.cascade);
    }
    return sum / float(filterTaps);
}
