package problem

import "github.com/saddle/saddle/linops"

// The settings that give ct measured data.
const (
	KeySinogram = "sinogram"
	KeyMatrix   = "matrix"
)

// measured are the inputs that have a sinogram.
const measured = fromSinogram | fromRadon | fromMatrix

const skimage = "skimage"

var (
	sinogramSetting = newPath(KeySinogram, "Sinogram", "measured data, with a row for each view").asInput().only(^fromFiles)
	matrixSetting   = newPath(KeyMatrix, "Matrix", "the system matrix of --sinogram, in place of a geometry").asInput().only(^fromFiles)

	logSetting = newSwitch("log", "Take −log", "the sinogram holds counts or I/I₀, so take −ln(I/I₀)").
			advanced().only(measured).needing("--sinogram")
	airSetting = Setting{Key: "air", Label: "I₀", Placeholder: "COUNT", Default: auto, parse: positive, Advanced: true,
		Help: "for --log, the count through air; without it, that of the outermost cells"}.only(measured).needing("--sinogram and --log")
	everySetting = Setting{Key: "every", Label: "Every", Placeholder: "N", Default: "1", parse: wholeNumber(1, maxViews), Advanced: true,
		Help: "use only every Nth view of the sinogram; --angles still lists them all", ladder: []float64{1, 2, 3, 4, 5, 10, 20, 50},
	}.only(fromSinogram | fromRadon).needing("--sinogram, and no --matrix")
	geometrySetting = Setting{Key: "geometry", Label: "Geometry", Placeholder: "NAME", Advanced: true,
		Help: "skimage takes a sinogram as scikit-image's radon returns it",
	}.oneOf("saddle", skimage).only(fromSinogram | fromRadon).needing("--sinogram, and no --matrix")

	beamSetting = Setting{Key: "beam", Label: "Beam", Placeholder: "SHAPE",
		Help: "curved or flat for a fan beam's detector, or parallel",
	}.oneOf(string(linops.CurvedFan), string(linops.FlatFan), string(linops.ParallelBeam))
	anglesSetting = Setting{Key: "angles", Label: "Angles", Placeholder: "FIRST:STEP:LAST", Default: "0:10:350",
		Help: "the views in degrees, as a range or a list", parse: angles, Advanced: true}
	cellsSetting = Setting{Key: "cells", Label: "Cells", Placeholder: "N", Default: auto,
		Help: "the number of detector cells", parse: wholeNumber(1, maxRays), Advanced: true}
	pitchSetting            = newLength("pitch", "Pitch", "the spacing of the detector's cells")
	sourceDistanceSetting   = newLength("source-distance", "Source", "the distance from the source to the axis of rotation")
	detectorDistanceSetting = newLength("detector-distance", "Detector", "the distance from the source to the detector")
	detectorOffsetSetting   = newLength("detector-offset", "Offset", "how far the detector's middle lies off the central ray").
				startingAt("0").parsedBy(finite)
	flipDetectorSetting = newSwitch("flip-detector", "Flipped", "number the detector's cells from the other end").advanced()
	pixelSizeSetting    = newLength("pixel-size", "Pixel size", "the side of a pixel, in the unit of the other lengths")
)

func newLength(key, label, help string) Setting {
	return Setting{Key: key, Label: label, Help: help, Placeholder: "LENGTH", Default: auto, Advanced: true, parse: positive}
}

// scanSettings say what was measured, and how.
func scanSettings() []Setting {
	const anyBeam = fromSample | fromFiles | fromSinogram
	return []Setting{
		sinogramSetting, matrixSetting, logSetting, airSetting, everySetting, geometrySetting,
		beamSetting.only(anyBeam), beamSetting.oneOf(string(linops.ParallelBeam)).only(fromRadon),
		anglesSetting.only(anyBeam), anglesSetting.startingAt(auto).only(fromRadon),
		cellsSetting.only(anyBeam), pitchSetting.only(anyBeam), sourceDistanceSetting.only(anyBeam), detectorDistanceSetting.only(anyBeam),
		detectorOffsetSetting.only(^fromMatrix), flipDetectorSetting.only(anyBeam), pixelSizeSetting.only(^fromMatrix),
	}
}

func scanInput(s Spec) input {
	switch {
	case len(s.Files) > 0:
		return fromFiles
	case s.Set[matrixSetting.Key] != "":
		return fromMatrix
	case s.Set[KeySinogram] != "" && s.Set[geometrySetting.Key] == skimage:
		return fromRadon
	case s.Set[KeySinogram] != "":
		return fromSinogram
	}
	return fromSample
}
