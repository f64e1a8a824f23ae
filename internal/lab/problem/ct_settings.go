package problem

import "github.com/saddle/saddle/linops"

// KeySinogram is the setting that gives ct measured data.
const KeySinogram = "sinogram"

var (
	sinogramSetting = newPath(KeySinogram, "Sinogram", "measured data, with a row for each view").asInput().only(^fromFiles)
	matrixSetting   = newPath("matrix", "Matrix", "the system matrix of --sinogram, in place of a geometry").asInput().only(^fromFiles)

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
	settings := []Setting{sinogramSetting, matrixSetting}
	for _, s := range []Setting{
		beamSetting, anglesSetting, cellsSetting, pitchSetting, sourceDistanceSetting, detectorDistanceSetting,
		detectorOffsetSetting, flipDetectorSetting, pixelSizeSetting,
	} {
		settings = append(settings, s.only(^fromMatrix))
	}
	return settings
}

func scanInput(s Spec) input {
	switch {
	case len(s.Files) > 0:
		return fromFiles
	case s.Set[matrixSetting.Key] != "":
		return fromMatrix
	case s.Set[KeySinogram] != "":
		return fromSinogram
	}
	return fromSample
}
