// The camera, at binding 0, and the only code that knows about projections.
//
// z is the positive distance along the view axis. Positions in the picture are in
// pixels from the top left, so a pixel's centre ends in .5. World space is the
// model's own, less the origin that is taken off a model far from zero.

#include "light.glsl"

layout(set = 0, binding = 0) uniform Camera {
    mat4 viewToWorld;
    mat4 worldToView;
    vec4 storedToZ;    // z = (x t + y) / (z t + w), where t = stored - storedOrigin
    vec4 pixelToView;  // scale and offset, at z = 1 if there is perspective
    vec3 position;     // the eye, in world space
    float near;
    vec3 toLight;      // a unit vector in world space: towards the sun, or back along a spot's axis
    float far;         // finite even when the far plane is not
    vec2 resolution;
    float storedOrigin;
    float background;  // the stored value where nothing was drawn
    float perspective; // 1, or 0 for an orthographic camera
    float sceneRadius;
    float time;        // seconds
    vec4 light;        // as <light.glsl> describes it, in view space
} camera;

// The pixel that a fragment shader is drawing.
#define thisPixel ivec2(gl_FragCoord.xy)

float zFromStored(float stored) {
    vec4 k = camera.storedToZ;
    float t = stored - camera.storedOrigin;
    return (k.x * t + k.y) / (k.z * t + k.w);
}

// How much z changes for each unit of the stored value, at z.
float zPerStored(float z) { return abs(camera.storedToZ.x) + abs(camera.storedToZ.z) * z * z; }

// How far the rays have spread at z, compared with z = 1.
float spreadAt(float z) { return camera.perspective != 0.0 ? z : 1.0; }

// The height of a pixel at z, in model units.
float pixelSizeAt(float z) { return -camera.pixelToView.y * spreadAt(z); }

// The point in view space that lies at z behind a position in the picture.
vec3 unproject(vec2 position, float z) {
    return vec3((position * camera.pixelToView.xy + camera.pixelToView.zw) * spreadAt(z), -z);
}

// The position in the picture of a point in view space that is in front of the camera.
vec2 project(vec3 view) { return (view.xy / spreadAt(-view.z) - camera.pixelToView.zw) / camera.pixelToView.xy; }

// The unit vector from a point in view space back along its ray.
vec3 toCamera(vec3 view) { return camera.perspective != 0.0 ? normalize(-view) : vec3(0.0, 0.0, 1.0); }

vec3 viewToWorld(vec3 point) { return (camera.viewToWorld * vec4(point, 1.0)).xyz; }
vec3 worldToView(vec3 point) { return (camera.worldToView * vec4(point, 1.0)).xyz; }

// The unit vector from a point in view space to the light.
vec3 lightDirectionAt(vec3 view) { return dl_towardsLight(view, mat3(camera.worldToView) * camera.toLight, camera.light); }

// Whether a point in view space is inside a spot's cone. It always is for the other lights.
bool dl_inCone(vec3 view) {
    return dl_offAxis(lightDirectionAt(view), mat3(camera.worldToView) * camera.toLight, camera.light) <= 1.0;
}
