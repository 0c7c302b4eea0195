// A shadow filter: the mean of a square of comparisons against the shadow map.
//
//     depthlookup         --scene courtyard --shader FILE
//     depthlookup compare --scene courtyard --shader FILE
//
// The right answer is a hard shadow, so a wider filter looks softer and scores
// worse. docs/shaders.md lists all that you can call.

#pragma role(shadow)

// Each of these is a variable here, a control in the overlay and a name for --set and --sweep.
#pragma integer(reach, 1, 0, 4)        // name, default, minimum, maximum
#pragma slider(lift, 1.5, 0.0, 8.0)    // along the normal, in texels: too little gives acne, too much loosens shadows

// Called for each pixel, with (0,0) at the top left. Red is 1 for lit and 0 for shadowed.
vec4 effect(vec2 uv) {
    if (isBackground(uv)) return vec4(1.0);
    vec3 position = viewPosition(uv), normal = viewNormal(uv);
    if (dot(normal, viewLightDirection) <= 0.0) return vec4(0.0);

    // The map has a cascade for each range of distance. coord is a uv in it, and a depth from the sun.
    int cascade = cascadeAt(position);
    vec3 coord = shadowCoord(position + normal * lift * shadowTexelSize(cascade), cascade);

    float lit = 0.0;
    for (int y = -reach; y <= reach; y++) {
        for (int x = -reach; x <= reach; x++) {
            lit += shadowCompare(coord + vec3(x, y, 0) / shadowMapSize(), cascade);
        }
    }
    float side = float(2 * reach + 1);
    return vec4(lit / (side * side));
}
