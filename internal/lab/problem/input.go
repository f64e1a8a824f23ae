package problem

// input is a set of the places that a problem's data can come from.
type input int

const (
	fromSample input = 1 << iota
	fromFiles
	fromSinogram // measured, with a geometry
	fromRadon    // measured, as scikit-image's radon returns it
	fromTable    // one file, whose columns are a whole regression
	fromNames    // a typed formula's own
	fromMatrix   // measured, with a system matrix
)

// inputNames are for the message that a setting does not go with an input.
var inputNames = map[input]string{
	fromSample: "a sample", fromFiles: "a FILE", fromSinogram: "--sinogram", fromMatrix: "--matrix",
	fromRadon: "--geometry skimage", fromTable: "--target", fromNames: "--let or --shape",
}

func (s Spec) input() input {
	if special := s.entry().input; special != nil {
		if in := special(s); in != 0 {
			return in
		}
	}
	if len(s.Files) > 0 {
		return fromFiles
	}
	return fromSample
}
