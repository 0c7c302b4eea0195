// The depth buffer, at binding 1, read alike under every projection and Z direction.
//
// Each function takes a pixel, or a uv with (0,0) at the top left. Both are
// clamped to the picture. Depth is never interpolated: between two surfaces there
// is none.

#include "camera.glsl"

layout(set = 0, binding = 1) uniform sampler2D depthTexture;

// More than rounding can move a uv, and at most 1/64 of a pixel. Vulkan lets a division be off by 2.5 ulp.
const float dl_uvSlack = 1.0 / 1048576.0;

// A uv on the edge between two texels, as each one of a half-size pass is, takes the later texel however it was rounded.
ivec2 dl_texelAt(vec2 uv, vec2 size) { return ivec2(clamp((uv + dl_uvSlack) * size, vec2(0.0), size - 1.0)); }

ivec2 clampPixel(ivec2 pixel) { return clamp(pixel, ivec2(0), ivec2(camera.resolution) - 1); }
ivec2 pixelAt(vec2 uv) { return dl_texelAt(uv, camera.resolution); }

float storedDepth(ivec2 pixel) { return texelFetch(depthTexture, clampPixel(pixel), 0).r; }
bool isBackground(ivec2 pixel) { return storedDepth(pixel) == camera.background; }
// Distance along the view axis. The background is at camera.far.
float linearDepth(ivec2 pixel) { return zFromStored(storedDepth(pixel)); }
// The surface at the pixel's centre.
vec3 viewPosition(ivec2 pixel) { return unproject(vec2(clampPixel(pixel)) + 0.5, linearDepth(pixel)); }
vec3 worldPosition(ivec2 pixel) { return viewToWorld(viewPosition(pixel)); }

float storedDepth(vec2 uv) { return storedDepth(pixelAt(uv)); }
bool isBackground(vec2 uv) { return isBackground(pixelAt(uv)); }
float linearDepth(vec2 uv) { return linearDepth(pixelAt(uv)); }
vec3 viewPosition(vec2 uv) { return viewPosition(pixelAt(uv)); }
vec3 worldPosition(vec2 uv) { return worldPosition(pixelAt(uv)); }

vec2 viewToUV(vec3 point) { return project(point) / camera.resolution; }
vec2 worldToUV(vec3 point) { return viewToUV(worldToView(point)); }
