#pragma slider(density, 0.1, 0.0, 1.0)   // name, default, minimum, maximum
vec4 effect(vec2 uv) {
    return mix(vec4(1.0), sceneColor(uv), exp(-density * linearDepth(uv)));
}
