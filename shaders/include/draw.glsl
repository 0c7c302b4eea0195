// What changes from one draw of the scene to the next. Space here is the
// scene's, before any spin, with the eye moved to zero so that float32 is finest
// where the picture is.

layout(push_constant) uniform Draw {
    mat4 toClip;
    vec3 eye;
    float pointSize;
    vec3 toLight;
    float alphaCutoff;
    vec4 color;
    vec4 light; // as <light.glsl> describes it, measured from the eye
} draw;
