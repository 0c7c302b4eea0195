// An effect on the finished picture: a band of colour at one distance.
//
//     depthlookup --scene courtyard --shader FILE
//
// The window follows each save. docs/shaders.md lists all that you can call.

// Each pragma is a variable here, a control in the overlay and a name for --set.
#pragma slider(place, 0.0, -1.0, 1.0)   // name, default, minimum, maximum
#pragma slider(width, 0.1, 0.01, 1.0)
#pragma color(tint, 1.0, 0.25, 0.05)
#pragma toggle(shaded, true)

// Called for each pixel, with (0,0) at the top left. Returns linear light.
vec4 effect(vec2 uv) {
    vec4 scene = sceneColor(uv);
    if (isBackground(uv)) return scene;

    // Measuring in the scene's radius, from what the picture's middle shows, suits any model.
    vec2 middle = vec2(0.5);
    float start = isBackground(middle) ? length(camera.position) : linearDepth(middle);
    float away = (linearDepth(uv) - start) / camera.sceneRadius - place;

    float light = shaded ? 0.6 + 0.4 * dot(viewNormal(uv), viewLightDirection) : 1.0;
    return mix(vec4(tint * light, 1.0), scene, smoothstep(0.0, width, abs(away)));
}
