// The outputs that the scene's vertex shaders share.

#include "cascades.glsl"
#include "draw.glsl"

#ifdef CROPPED_DEPTH_ONLY
#define CROPPED
#define DEPTH_ONLY
#endif

#ifdef CROPPED
// A shadow cascade that the device has fitted covers only a part of the draw's clip space.
layout(constant_id = 4) const int cascade = 0;
layout(set = 0, binding = 0) uniform Cascades { dl_Cascades cascades; };
#endif

// One pipeline's depths are compared with another's, as the G-buffer's are with the depth
// buffer's. Without this, a compiler may order the arithmetic differently in each.
invariant gl_Position;

#if !defined(DEPTH_ONLY) && !defined(FLAT)
layout(location = 0) out vec3 fromEye;
layout(location = 1) out vec3 vertexNormal;
layout(location = 2) out vec2 texCoord;
layout(location = 3) out vec4 vertexColor;
#endif

void placeVertex(vec3 position) {
    vec3 relative = position - draw.eye;
    gl_Position = draw.toClip * vec4(relative, 1.0);
#ifdef CROPPED
    gl_Position.xy = gl_Position.xy * cascades.crop[cascade].xy + cascades.crop[cascade].zw;
#endif
    gl_PointSize = draw.pointSize;
#if !defined(DEPTH_ONLY) && !defined(FLAT)
    fromEye = relative;
#endif
}
