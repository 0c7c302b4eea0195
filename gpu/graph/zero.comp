#version 450
// One work group zeroes a buffer of any length.
layout(local_size_x = 64) in;
layout(binding = 0) buffer Words { uint words[]; };

void main() {
    for (uint i = gl_LocalInvocationIndex; i < uint(words.length()); i += gl_WorkGroupSize.x) words[i] = 0u;
}
