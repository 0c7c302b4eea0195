// Divides items evenly among a row of work groups. Returns the first of this group's, and the end.
ivec2 groupShare(int items) {
    int groups = int(gl_NumWorkGroups.x), each = (items + groups - 1) / groups;
    return min(each * (int(gl_WorkGroupID.x) + ivec2(0, 1)), items);
}
