// The surface under a fragment of the scene, in view space. It takes binding 0.
//
// Everything here comes from the interpolated position, and none of it from
// stored depth, so it is equally exact under every depth format and projection.

#include <surface.glsl>

layout(set = 0, binding = 0) uniform SurfaceView {
    mat4 toView;       // turns fromEye into view space
    float perspective; // 1, or 0 for an orthographic camera
    float sceneRadius;
    float vertexGrid;  // in pixels
} view;

vec3 surfaceInView() { return mat3(view.toView) * fromEye; }
float surfaceZ() { return -surfaceInView().z; }
