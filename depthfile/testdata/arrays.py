"""Writes the test files that NumPy can make, all from the ramp that read_test.go expects."""

import struct

import numpy as np

HEIGHT, WIDTH = 5, 7
RAMP = np.arange(1, HEIGHT * WIDTH + 1).reshape(HEIGHT, WIDTH)


def write(name: str, *parts: bytes) -> None:
    with open(name, "wb") as file:
        file.write(b"".join(parts))


def dds(name: str, pixels: np.ndarray, flags: int, code: bytes = bytes(4), masks: tuple[int, ...] = (0, 0, 0, 0), dxgi: int = 0) -> None:
    header = struct.pack("<4s7I44x", b"DDS ", 124, 0x100F, HEIGHT, WIDTH, pixels[0].nbytes, 0, 1)
    header += struct.pack("<2I4s5I", 32, flags, code, 8 * pixels.itemsize, *masks) + struct.pack("<I16x", 0x1000)
    write(name, header, struct.pack("<5I", dxgi, 3, 0, 1, 0) if dxgi else b"", pixels.tobytes())


for kind in ["f2", "f4", "f8", "u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8"]:
    np.save(f"ramp-{kind}-little.npy", RAMP.astype("<" + kind))
    np.save(f"ramp-{kind}-big-fortran.npy", np.asfortranarray(RAMP.astype(">" + kind)))
np.save("ramp-axes.npy", RAMP[None, None, :, :, None])
np.save("ramp-axes-fortran.npy", np.asfortranarray(RAMP[:, None, :]))
with open("ramp-version3.npy", "wb") as out:
    np.lib.format.write_array(out, RAMP, version=(3, 0))
np.savez("ramp-only.npz", RAMP)
np.savez("ramp-beside-camera.npz", K=np.eye(3), pred=RAMP, pose=np.eye(4))
np.savez_compressed("ramp-named.npz", confidence=-RAMP, depth=RAMP.astype("f4"), info=np.array({}, dtype=object))

write("ramp-little.pfm", b"Pf\n7 5\n-0.003922\n", RAMP[::-1].astype("<f4").tobytes())
write("ramp-big.pfm", b"Pf\r\n# a comment\r\n7 5 \r\n1.0\r\n", RAMP[::-1].astype(">f4").tobytes())
write("ramp-rgb.pfm", b"PF 7 5 -1 ", RAMP[::-1].repeat(3).astype("<f4").tobytes())
write("ramp-a.jpg.geometric.bin", b"7&5&1&", RAMP.astype("<f4").tobytes())

FOURCC, RGB, ZBUFFER, LUMINANCE = 0x4, 0x40, 0x400, 0x20000
D16, D32 = RAMP.astype("<u2"), RAMP.astype("<f4")
LOW24, HIGH24 = (RAMP | 0xAB000000).astype("<u4"), (RAMP << 8 | 0xAB).astype("<u4")
D32S8 = D32.view("<u4").astype("<u8") | np.uint64(0xAB << 32)
for pixels, numbers in [(D16, [53, 55, 56]), (LOW24, [44, 45, 46]), (D32, [39, 40, 41]), (D32S8, [19, 20, 21])]:
    for number in numbers:
        dds(f"ramp-dxgi{number}.dds", pixels, FOURCC, b"DX10", dxgi=number)
for pixels, number in [(D16, 80), (HIGH24, 75), (D32, 82), (D32, 114)]:
    dds(f"ramp-d3d{number}.dds", pixels, FOURCC, struct.pack("<I", number))
dds("ramp-luminance.dds", D16, LUMINANCE, masks=(0xFFFF, 0, 0, 0))
dds("ramp-zbuffer.dds", HIGH24, ZBUFFER, masks=(8, 0xFFFFFF00, 0xFF, 0))

dds("rgba.dds", LOW24, RGB, masks=(0xFF, 0xFF00, 0xFF0000, 0xFF000000))
dds("dxt.dds", LOW24, FOURCC, b"DXT5")
write("normal-map.bin", b"7&5&3&", RAMP.repeat(3).astype("<f4").tobytes())
np.save("pickled.npy", np.array([{"depth": RAMP}], dtype=object))
np.save("batch.npy", np.stack([RAMP, RAMP]))
np.save("complex.npy", RAMP.astype("c8"))
np.savez("two.npz", left=RAMP, right=RAMP + 100)
