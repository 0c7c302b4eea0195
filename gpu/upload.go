package gpu

import (
	"context"
	"image"
)

// stagingSize bounds the memory that an upload takes beside its destination. It
// is a multiple of 48, as [BufferDesc.Fill] promises.
const stagingSize = 6 << 20

// afterUpload makes an upload visible to whatever uses it first.
var afterUpload = State{
	Layout: LayoutShaderReadOnly,
	Stages: StageVertexShader | StageFragmentShader | StageComputeShader,
	Access: AccessShaderRead,
}

// SubmitNow records commands outside any frame, runs them and waits for them.
// It is for setting resources up.
func (d *Device) SubmitNow(record func(*Commands)) error {
	if err := d.uploads.begin(context.Background()); err != nil {
		return err
	}
	if d.uploads.open() {
		record(d.uploads)
	}
	if err := d.uploads.Submit(); err != nil {
		return err
	}
	err := d.uploads.wait()
	if err != nil {
		d.idle() // the caller is about to release what the commands use
	}
	return err
}

// stage sends size bytes through a staging buffer in pieces of the given length.
func (d *Device) stage(size, piece int, fill func([]byte, int), record func(c *Commands, staging *Buffer, offset, n int)) error {
	staging, err := d.NewBuffer(BufferDesc{Size: min(size, piece), Usage: CopySource, Memory: Upload})
	if err != nil {
		return err
	}
	defer staging.destroy() // no frame knows of it, so it need not wait for one
	for offset := 0; offset < size; offset += piece {
		n := min(piece, size-offset)
		fill(staging.Mapped()[:n], offset)
		if err := d.SubmitNow(func(c *Commands) { record(c, staging, offset, n) }); err != nil {
			return err
		}
	}
	return nil
}

func (d *Device) uploadBuffer(b *Buffer, fill func([]byte, int)) error {
	return d.stage(b.size, stagingSize, fill, func(c *Commands, staging *Buffer, offset, n int) {
		cmdCopyBuffer(c.handle, staging.handle, b.handle, offset, n)
		if offset+n == b.size {
			c.Barrier(Barrier{Buffer: b, From: AsCopyDestination, To: State{
				Stages: afterUpload.Stages | StageVertexInput | StageCopy,
				Access: AccessIndexRead | AccessVertexRead | AccessUniformRead | AccessShaderRead | AccessShaderWrite | AccessCopyRead | AccessCopyWrite,
			}})
		}
	})
}

func (d *Device) uploadTexture(t *Texture, pixels []byte) error {
	size := t.desc.Size
	row := size.X * t.desc.Format.Bytes()
	return d.stage(len(pixels), stagingSize/row*row, From(pixels), func(c *Commands, staging *Buffer, offset, n int) {
		if offset == 0 {
			c.Barrier(Barrier{Texture: t, To: AsCopyDestination})
		}
		rows := image.Rect(0, offset/row, size.X, (offset+n)/row)
		cmdCopyImage(c.handle, true, t.handle, t.desc.Format.mainAspect(), 0, rows, staging.handle)
		if rows.Max.Y < size.Y {
			c.Barrier(Barrier{Texture: t, From: AsCopyDestination, To: AsCopyDestination})
			return
		}
		last := t.desc.Mips - 1
		for mip := range last {
			c.Barrier(Barrier{Texture: t, Mip: mip, Mips: 1, From: AsCopyDestination, To: AsCopySource})
			cmdHalveMip(c.handle, t.handle, mip, MipSize(size, mip), MipSize(size, mip+1))
			c.Barrier(Barrier{Texture: t, Mip: mip, Mips: 1, From: AsCopySource, To: afterUpload})
		}
		c.Barrier(Barrier{Texture: t, Mip: last, From: AsCopyDestination, To: afterUpload})
	})
}
