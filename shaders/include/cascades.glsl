// The numbers that describe the shadow map. <shadow.glsl> has the functions that read them.
//
// A point's w is 1 under the sun. Under a spot or point light, it is the distance from the
// light along the cascade's axis, and all the cascades have the same texelSize and depthBias.

struct dl_Cascades {
    mat4 fromView[6];    // to a uv times w, a linear depth, and w
    vec4 crop[4];        // for --shadow-fit depth: a scale and an offset in the light's clip space
    vec4 fadeFrom;       // the camera's z at which each of the sun's starts to give way to the next
    vec4 end;            // the z at which it has done so
    vec4 texelSize;      // in model units, where w is 1
    vec4 depthBias;      // the constant bias as a depth, where w is 1
    vec2 tileToMap;      // a tile's width as a share of the map's, and half a texel as a share of a tile
    float tileHeight;    // as a share of the map's
    int columns;         // tiles in each row of the map
    float size;          // texels along a tile's side
    float border;        // the radius in texels that a filter may have without leaving its tile
    float near;          // a spot or point light's w at depth 0
    float depthRange;    // model units from depth 0 to depth 1
    float depthRounding; // the most by which a stored depth is wrong
    float lightRadius;   // in model units; for the sun, the tangent of its angular radius
    int count;
    float slopeBias;     // in texels
    vec2 sunClip;        // the planes that a device with no depth clamp draws between, as distances from depth 0
    ivec4 lightType[2];  // the first number is 0 for the sun, 1 for a spot, and 2 for a point light
};
