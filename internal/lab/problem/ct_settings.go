package problem

import (
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/linops"
)

// The settings that give ct measured data.
const (
	KeySinogram = "sinogram"
	KeyMatrix   = "matrix"
)

// measured are the inputs that have a sinogram.
const measured = fromSinogram | fromRadon | fromMatrix

const skimage = "skimage"

var (
	sinogramSetting = setting.Path(KeySinogram, "Sinogram", "measured data, with a row for each view").AsInput().Only(^fromFiles)
	matrixSetting   = setting.Path(KeyMatrix, "Matrix", "the system matrix of --sinogram, in place of a geometry").AsInput().Only(^fromFiles)

	logSetting = setting.Switch("log", "Take −log", "the sinogram holds counts or I/I₀, so take −ln(I/I₀)").
			AsAdvanced().Only(measured).Needing("--sinogram")
	airSetting = Setting{Key: "air", Label: "I₀", Placeholder: "COUNT", Default: auto, Parse: setting.Positive, Advanced: true,
		Help: "for --log, the count through air; without it, that of the outermost cells"}.Only(measured).Needing("--sinogram and --log")
	everySetting = Setting{Key: "every", Label: "Every", Placeholder: "N", Default: "1", Parse: setting.WholeNumber(1, maxViews), Advanced: true,
		Help: "use only every Nth view of the sinogram; --angles still lists them all", Ladder: []float64{1, 2, 3, 4, 5, 10, 20, 50},
	}.Only(fromSinogram | fromRadon).Needing("--sinogram, and no --matrix")
	geometrySetting = Setting{Key: "geometry", Label: "Geometry", Placeholder: "NAME", Advanced: true,
		Help: "skimage takes a sinogram as scikit-image's radon returns it",
	}.OneOf("saddle", skimage).Only(fromSinogram | fromRadon).Needing("--sinogram, and no --matrix")

	beamSetting = Setting{Key: "beam", Label: "Beam", Placeholder: "SHAPE",
		Help: "curved or flat for a fan beam's detector, or parallel",
	}.OneOf(string(linops.CurvedFan), string(linops.FlatFan), string(linops.ParallelBeam))
	anglesSetting = Setting{Key: "angles", Label: "Angles", Placeholder: "FIRST:STEP:LAST", Default: "0:10:350",
		Help: "the views in degrees, as a range or a list", Parse: angles, Advanced: true}
	cellsSetting = Setting{Key: "cells", Label: "Cells", Placeholder: "N", Default: auto,
		Help: "the number of detector cells", Parse: setting.WholeNumber(1, maxRays), Advanced: true}
	pitchSetting            = newLength("pitch", "Pitch", "the spacing of the detector's cells")
	sourceDistanceSetting   = newLength("source-distance", "Source", "the distance from the source to the axis of rotation")
	detectorDistanceSetting = newLength("detector-distance", "Detector", "the distance from the source to the detector")
	detectorOffsetSetting   = newLength("detector-offset", "Offset", "how far the detector's middle lies off the central ray").
				StartingAt("0").ParsedBy(setting.Finite)
	flipDetectorSetting = setting.Switch("flip-detector", "Flipped", "number the detector's cells from the other end").AsAdvanced()
	pixelSizeSetting    = newLength("pixel-size", "Pixel size", "the side of a pixel, in the unit of the other lengths")
)

func newLength(key, label, help string) Setting {
	return Setting{Key: key, Label: label, Help: help, Placeholder: "LENGTH", Default: auto, Advanced: true, Parse: setting.Positive}
}

// scanSettings say what was measured, and how.
func scanSettings() []Setting {
	const anyBeam = fromSample | fromFiles | fromSinogram
	return []Setting{
		sinogramSetting, matrixSetting, logSetting, airSetting, everySetting, geometrySetting,
		beamSetting.Only(anyBeam), beamSetting.OneOf(string(linops.ParallelBeam)).Only(fromRadon),
		anglesSetting.Only(anyBeam), anglesSetting.StartingAt(auto).Only(fromRadon),
		cellsSetting.Only(anyBeam), pitchSetting.Only(anyBeam), sourceDistanceSetting.Only(anyBeam), detectorDistanceSetting.Only(anyBeam),
		detectorOffsetSetting.Only(^fromMatrix), flipDetectorSetting.Only(anyBeam), pixelSizeSetting.Only(^fromMatrix),
	}
}

func scanSource(s Spec) setting.Source {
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
