// Depth peeling, after Everitt, "Interactive Order-Independent Transparency", 2001:
// a draw that discards all that is not behind one layer finds the next layer.
//
// A shader that includes this has the variants PEELED and PEELED_MULTISAMPLED,
// which read the z of the layer in front at binding 1.

#if defined(PEELED) || defined(PEELED_MULTISAMPLED)

#include "surface_view.glsl"

// Surfaces closer together than this are one layer. Models often hold a face twice,
// and the two copies differ by float32's rounding and by the rasterizer's, which
// moves each corner to its grid. The ray tracer uses the same first term.
float layerGap(float z) { return 1e-4 * min(abs(z), view.sceneRadius) + 1e-6 * abs(z) + 2.0 * view.vertexGrid * fwidth(z); }

#ifdef PEELED_MULTISAMPLED
layout(set = 0, binding = 1) uniform sampler2DMS layerInFront;

// Each sample has its own layer in front, and is kept or dropped by itself. All of a
// triangle's samples in a pixel share one z, so a triangle never passes its own.
bool isPeeled() {
    float z = surfaceZ(), limit = z - layerGap(z);
    int kept = 0;
    for (int i = 0; i < textureSamples(layerInFront); i++) {
        kept |= int(texelFetch(layerInFront, ivec2(gl_FragCoord.xy), i).r < limit) << i;
    }
    gl_SampleMask[0] = kept;
    return kept == 0;
}
#else
layout(set = 0, binding = 1) uniform sampler2D layerInFront;

bool isPeeled() {
    float z = surfaceZ();
    return !(texelFetch(layerInFront, ivec2(gl_FragCoord.xy), 0).r < z - layerGap(z));
}
#endif

#else
bool isPeeled() { return false; }
#endif
