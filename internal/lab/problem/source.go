package problem

import "github.com/saddle/saddle/internal/lab/setting"

// The places that a problem's data can come from.
const (
	fromSample setting.Source = 1 << iota
	fromFiles
	fromSinogram // measured, with a geometry
	fromRadon    // measured, as scikit-image's radon returns it
	fromTable    // one file, whose columns are a whole regression
	fromNames    // a typed formula's own
	fromMatrix   // measured, with a system matrix
)

// sourceNames are for the message that a setting does not go with an input.
var sourceNames = map[setting.Source]string{
	fromSample: "a sample", fromFiles: "a FILE", fromSinogram: "--sinogram", fromMatrix: "--matrix",
	fromRadon: "--geometry skimage", fromTable: "--target", fromNames: "--let or --shape",
}

func (s Spec) source() setting.Source {
	if special := s.entry().source; special != nil {
		if in := special(s); in != 0 {
			return in
		}
	}
	if len(s.Files) > 0 {
		return fromFiles
	}
	return fromSample
}
