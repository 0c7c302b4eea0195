// The C half of direct.go. Handles travel as integers, so that no Vulkan header is needed.
#include <stdbool.h>
#include <stdint.h>

typedef uint64_t dl_handle;
typedef struct { int32_t x, y; uint32_t width, height; } dl_rect;

void *dl_open_loader(const char *name);
void dl_bind_instance(dl_handle instance);
void dl_keep_freed_memory(void);
void dl_bind_device(dl_handle device);
const void *dl_synchronization_validation(void);
const void *dl_portability_features(dl_handle physical);
void dl_driver(dl_handle physical, char name[256], char info[256]);

int32_t dl_extensions(dl_handle physical, uint32_t *count, void *out);
int32_t dl_layers(uint32_t *count, void *out);
int32_t dl_queue_families(dl_handle physical, uint32_t *count, void *out);
int32_t dl_surface_formats(dl_handle physical, dl_handle surface, uint32_t *count, void *out);

int32_t dl_create_pipeline(dl_handle device, bool compute, const void *info, dl_handle *out);
void dl_update_descriptor_set(dl_handle device, const void *write);

int32_t dl_acquire(dl_handle device, dl_handle swapchain, dl_handle signal, uint32_t *index);
int32_t dl_reset_commands(dl_handle device, dl_handle pool);
int32_t dl_begin_commands(dl_handle cmd, bool once);
int32_t dl_end_commands(dl_handle cmd);
int32_t dl_submit(dl_handle queue, uint32_t count, const dl_handle *batch, dl_handle wait, uint32_t stage, dl_handle signal, dl_handle fence);
int32_t dl_present(dl_handle queue, dl_handle swapchain, uint32_t index, dl_handle wait);

void dl_begin_render_pass(dl_handle cmd, dl_handle pass, dl_handle framebuffer, dl_rect whole, dl_rect area, uint32_t count, const float *clears);
void dl_end_render_pass(dl_handle cmd);
void dl_bind_pipeline(dl_handle cmd, uint32_t point, dl_handle pipeline);
void dl_push(dl_handle cmd, dl_handle layout, uint32_t stages, uint32_t size, const uint8_t *data);
void dl_draw(dl_handle cmd, uint32_t vertices, uint32_t instances, uint32_t first_vertex, uint32_t first_instance);
void dl_barrier(dl_handle cmd, uint32_t from, uint32_t to, uint32_t buffer_count, const void *buffers, uint32_t image_count, const void *images);
void dl_set_viewport(dl_handle cmd, dl_rect r);
void dl_set_scissor(dl_handle cmd, dl_rect r);
void dl_clear_depth(dl_handle cmd, dl_rect r, float depth);
void dl_copy_buffer(dl_handle cmd, dl_handle from, dl_handle to, uint64_t to_offset, uint64_t size);
void dl_copy_image(dl_handle cmd, bool to_image, dl_handle image, uint32_t aspect, uint32_t mip, dl_rect r, dl_handle buffer);
void dl_halve_mip(dl_handle cmd, dl_handle image, uint32_t mip, dl_rect from, dl_rect to);
