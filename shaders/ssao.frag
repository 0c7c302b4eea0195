#version 450
// Classic hemisphere SSAO, the baseline: the share of 64 points around the normal
// that lie in front of the depth buffer.

#include "grid.glsl"

layout(set = 0, binding = 2) uniform sampler2D normals;
layout(set = 0, binding = 3) uniform Settings {
    vec4 points[64]; // in the unit hemisphere about +z
    float radius;
} settings;

layout(location = 0) out float visibility;

void main() {
    visibility = 1.0;
    vec2 center = vec2(thisCell * stride) + 0.5;
    float stored = storedAt(center), z = zFromStored(stored);
    if (stored == camera.background) return;

    vec3 normal = texelFetch(normals, thisCell * stride, 0).xyz;
    vec3 tangent = normalize(cross(normal, abs(normal.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
    float turn = stratum(1) * radians(360.0);
    tangent = cos(turn) * tangent + sin(turn) * cross(normal, tangent);
    mat3 toView = mat3(tangent, cross(normal, tangent), normal) * settings.radius;
    // A point is tested against the centre of its pixel, up to 0.71 pixels away.
    vec3 origin = unproject(center, z) + normal * (0.71 * pixelSizeAt(z) + zStep(stored));

    float hidden = 0.0;
    for (int i = 0; i < settings.points.length(); i++) {
        vec3 point = origin + toView * settings.points[i].xyz;
        vec2 position = project(point);
        float seen = zFromStored(storedAt(position));
        // What is far in front of the surface hides the point without occluding it.
        float inRange = smoothstep(0.0, 1.0, settings.radius / max(abs(z - seen), 1e-30));
        bool inPicture = position == clamp(position, vec2(0.0), camera.resolution);
        hidden += inRange * float(seen < -point.z && inPicture);
    }
    visibility = 1.0 - hidden / float(settings.points.length());
}
