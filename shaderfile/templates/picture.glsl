// An effect on the finished picture: waves of colour that roll away from the camera.
//
//     depthlookup --scene courtyard --shader FILE
//
// The window follows each save. docs/shaders.md lists all that you can call.

// Each pragma is a variable here, a control in the overlay and a name for --set.
#pragma slider(spacing, 0.25, 0.02, 2.0)   // name, default, minimum, maximum
#pragma color(tint, 0.0, 0.5, 1.0)
#pragma toggle(moving, true)

// Called for each pixel, with (0,0) at the top left. Returns linear light.
vec4 effect(vec2 uv) {
    vec4 scene = sceneColor(uv);
    if (isBackground(uv)) return scene;

    // Measuring in radii of the scene suits a model of any size.
    float waves = linearDepth(uv) / (spacing * camera.sceneRadius);
    float crest = pow(fract(waves - (moving ? 0.5 * time : 0.0)), 8.0);
    float light = 0.6 + 0.4 * dot(viewNormal(uv), viewLightDirection);
    return mix(scene, vec4(tint * light, 1.0), crest);
}
