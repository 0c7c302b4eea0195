// The yardstick for batches: Embree casts one ray a pixel on every core, and
// writes a depth map for each camera, as `depthlookup render --cameras` does.
//
//   depthmaps JOB FOLDER
//
// JOB is a Header, then the triangles as nine floats each, then the Cameras.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

typedef struct {
    int32_t triangles, cameras, width, height;
} Header;

// The ray of the pixel x,y runs along first + x across + y down, so that its t is the depth.
typedef struct {
    float eye[3], first[3], across[3], down[3];
} Camera;

static void require(int ok, const char *what) {
    if (ok) return;
    perror(what);
    exit(1);
}

static RTCScene readScene(FILE *job, size_t triangles) {
    RTCDevice device = rtcNewDevice(NULL);
    RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    float *positions = rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, 12, 3 * triangles);
    uint32_t *indices = rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, 12, triangles);
    require(fread(positions, 36, triangles, job) == triangles, "reading the triangles");
    for (uint32_t i = 0; i < 3 * triangles; i++) indices[i] = i;
    rtcCommitGeometry(mesh);
    RTCScene scene = rtcNewScene(device);
    rtcAttachGeometry(scene, mesh);
    rtcCommitScene(scene);
    return scene;
}

static float depthAt(RTCScene scene, const Camera *c, int x, int y) {
    float way[3];
    for (int i = 0; i < 3; i++) way[i] = c->first[i] + x * c->across[i] + y * c->down[i];
    struct RTCRayHit cast = {
        .ray = {.org_x = c->eye[0], .org_y = c->eye[1], .org_z = c->eye[2],
                .dir_x = way[0], .dir_y = way[1], .dir_z = way[2], .tfar = INFINITY, .mask = ~0u},
        .hit = {.geomID = RTC_INVALID_GEOMETRY_ID},
    };
#if RTC_VERSION_MAJOR < 4
    struct RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcIntersect1(scene, &context, &cast);
#else
    rtcIntersect1(scene, &cast, NULL);
#endif
    return cast.hit.geomID == RTC_INVALID_GEOMETRY_ID ? 0 : cast.ray.tfar;
}

static void writeNPY(const char *path, const float *depths, int width, int height) {
    char header[118];
    snprintf(header, sizeof header, "{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d), }", height, width);
    FILE *file = fopen(path, "wb");
    require(file != NULL, path);
    fprintf(file, "\x93NUMPY%c%c%c%c%-117s\n", 1, 0, 118, 0, header);
    require(fwrite(depths, 4 * width, height, file) == (size_t)height && fclose(file) == 0, path);
}

int main(int argc, char **argv) {
    require(argc == 3, "give a job and a folder");
    FILE *job = fopen(argv[1], "rb");
    Header h;
    require(job != NULL && fread(&h, sizeof h, 1, job) == 1, argv[1]);
    RTCScene scene = readScene(job, h.triangles);
    Camera *cameras = malloc(h.cameras * sizeof *cameras);
    require(fread(cameras, sizeof *cameras, h.cameras, job) == (size_t)h.cameras, "reading the cameras");

#pragma omp parallel for schedule(dynamic)
    for (int i = 0; i < h.cameras; i++) {
        float *depths = malloc(4 * h.width * h.height);
        for (int y = 0; y < h.height; y++) {
            for (int x = 0; x < h.width; x++) depths[y * h.width + x] = depthAt(scene, &cameras[i], x, y);
        }
        char path[4096];
        snprintf(path, sizeof path, "%s/%04d.npy", argv[2], i);
        writeNPY(path, depths, h.width, h.height);
        free(depths);
    }
    return 0;
}
