package job

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/cli/internal/diffpicture"
	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/scene"
)

// DiffOptions say how one depth image is compared with another.
type DiffOptions struct {
	Picture  string                  `flag:"output" placeholder:"FILE.png" help:"write A, B and the signed error side by side, with legends"`
	Align    depthfile.Alignment     `flag:"align" choices:"none,median,affine" help:"first scale A by the ratio of the medians, or fit a scale and a shift by least squares"`
	MaxError scene.Optional[float64] `flag:"max-error" min:"0" unset:"off" help:"exit with status 1 if any pixel differs by more, or is valid in only one image"`

	B struct {
		Is      scene.Optional[string]  `flag:"b-depth-is" choices:"z,distance,stored,inverse" help:"--depth-is for B alone"`
		Scale   scene.Optional[float64] `flag:"b-depth-scale" above:"0" help:"--depth-scale for B alone"`
		Invalid scene.Optional[float64] `flag:"b-depth-invalid" inf:"true" unset:"off" help:"--depth-invalid for B alone"`
		Channel string                  `flag:"b-depth-channel" placeholder:"NAME" help:"--depth-channel for B alone"`
	} `group:"Depth image"`
}

// Diff prints the error of the depth image at pathA against the one at pathB.
func (j *Job) Diff(pathA, pathB string, options DiffOptions) error {
	if options.Picture != "" {
		if err := checkPictureName(options.Picture); err != nil {
			return err
		}
	}
	a, b, err := j.loadPair(pathA, pathB, &options)
	if err != nil {
		return err
	}
	d, err := depthfile.Diff(a, b, options.Align)
	if err != nil {
		return err
	}
	if d.Pixels == 0 {
		return fmt.Errorf("no pixel is valid in both images: %d are valid only in %s, and %d only in %s", d.OnlyA, pathA, d.OnlyB, pathB)
	}
	if options.Picture != "" {
		if err := j.writeDiffPicture(options.Picture, a, b, d); err != nil {
			return err
		}
	}
	if err := j.printDifference(d, options.Align); err != nil {
		return err
	}
	return checkMaxError(d, options.MaxError)
}

func (j *Job) loadPair(pathA, pathB string, options *DiffOptions) (a, b *depthfile.Depth, err error) {
	loader, err := j.imageLoader()
	if err != nil {
		return nil, nil, err
	}
	if a, err = j.loadImage(loader, pathA); err != nil {
		return nil, nil, err
	}
	both, own := loader.Settings, options.B
	loader.Settings = depthfile.Settings{
		Is: cmp.Or(own.Is, both.Is), Scale: cmp.Or(own.Scale, both.Scale),
		Invalid: cmp.Or(own.Invalid, both.Invalid), Channel: cmp.Or(own.Channel, both.Channel),
	}
	if b, err = j.loadImage(loader, pathB); err != nil {
		return nil, nil, err
	}
	j.warnOfIdleLensFlags(false, a, b)
	return a, b, nil
}

func (j *Job) writeDiffPicture(path string, a, b *depthfile.Depth, d depthfile.Difference) error {
	if err := outfile.Check(path, j.inputs); err != nil {
		return err
	}
	picture, err := diffpicture.Draw(a, b, d)
	if err != nil {
		return err
	}
	return depthfile.WritePicture(path, picture)
}

func (j *Job) printDifference(d depthfile.Difference, align depthfile.Alignment) error {
	if j.JSON {
		return j.printJSON(d)
	}
	text := fmt.Sprintf("pixels in both\t%d\nonly in A\t%d\nonly in B\t%d\n", d.Pixels, d.OnlyA, d.OnlyB)
	if align != depthfile.AlignNone {
		text += fmt.Sprintf("A aligned as\t%.6g × A %+.6g\n", d.Scale, d.Shift)
	}
	text += fmt.Sprintf("MAE\t%.6g\nRMSE\t%.6g\nworst error\t%.6g\nAbsRel\t%.6g\nSqRel\t%.6g\nδ < 1.25\t%.6g\nδ < 1.25²\t%.6g\nδ < 1.25³\t%.6g\n",
		d.MAE, d.RMSE, d.Max, d.AbsRel, d.SqRel, d.Delta1, d.Delta2, d.Delta3)
	return j.printTable(text)
}

func checkMaxError(d depthfile.Difference, limit scene.Optional[float64]) error {
	causes := []string{
		reasonUnless(d.Max <= limit.Value, fmt.Sprintf("the worst pixel differs by %.9g", d.Max)),
		reasonUnless(d.OnlyA+d.OnlyB == 0, fmt.Sprintf("%d pixels are valid only in A, and %d only in B", d.OnlyA, d.OnlyB)),
	}
	causes = slices.DeleteFunc(causes, func(cause string) bool { return cause == "" })
	if !limit.Given || len(causes) == 0 {
		return nil
	}
	return fmt.Errorf("the images differ by more than --max-error %g: %s", limit.Value, strings.Join(causes, "; "))
}
