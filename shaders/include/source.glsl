// The texture that is being shown, at binding 1. A multisampled one is read a
// sample at a time: an average of depths is a surface that is not there.

#if defined(STENCIL_MULTISAMPLED)
layout(set = 0, binding = 1) uniform usampler2DMS source;
#elif defined(STENCIL)
layout(set = 0, binding = 1) uniform usampler2D source;
#elif defined(MULTISAMPLED)
layout(set = 0, binding = 1) uniform sampler2DMS source;
#else
layout(set = 0, binding = 1) uniform sampler2D source;
#endif

layout(constant_id = 0) const int sampleIndex = 0; // and so level 0, with one sample

vec4 fetchSource(ivec2 texel) { return vec4(texelFetch(source, texel, sampleIndex)); }
