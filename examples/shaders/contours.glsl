// Contour lines of height, as on a map, or of distance from the camera.
//
//     depthlookup --scene courtyard --shader contours.glsl

#pragma integer(lines, 60, 2, 400)      // across the scene's diagonal
#pragma slider(width, 1.2, 0.5, 6.0)    // pixels
#pragma toggle(byHeight, true)
#pragma color(ink, 0.02, 0.05, 0.2)

// Counts lines, so that each whole number is one.
float level(ivec2 pixel) {
    float value = byHeight ? worldPosition(pixel).y : linearDepth(pixel);
    return value * float(lines) / (2.0 * camera.sceneRadius) + 0.5; // the half keeps a floor at 0 off a line
}

// The change over a pixel, on whichever side does not cross a silhouette.
float change(ivec2 pixel, ivec2 axis) {
    return min(abs(level(pixel + axis) - level(pixel)), abs(level(pixel - axis) - level(pixel)));
}

vec4 effect(vec2 uv) {
    if (isBackground(uv)) return sceneColor(uv);
    ivec2 pixel = pixelAt(uv);
    float perPixel = length(vec2(change(pixel, ivec2(1, 0)), change(pixel, ivec2(0, 1))));
    float pixelsAway = abs(level(pixel) - round(level(pixel))) / max(perPixel, 1e-6);
    return mix(sceneColor(uv), vec4(ink, 1.0), clamp(0.5 * width + 0.5 - pixelsAway, 0.0, 1.0));
}
