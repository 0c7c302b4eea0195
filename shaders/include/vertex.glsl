// The outputs that the scene's vertex shaders share.

#include "draw.glsl"

#if !defined(DEPTH_ONLY) && !defined(FLAT)
layout(location = 0) out vec3 fromEye;
layout(location = 1) out vec3 vertexNormal;
layout(location = 2) out vec2 texCoord;
layout(location = 3) out vec4 vertexColor;
#endif

void placeVertex(vec3 position) {
    vec3 relative = position - draw.eye;
    gl_Position = draw.toClip * vec4(relative, 1.0);
    gl_PointSize = draw.pointSize;
#if !defined(DEPTH_ONLY) && !defined(FLAT)
    fromEye = relative;
#endif
}
