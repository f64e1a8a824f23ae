package problem

import (
	"strconv"
	"strings"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

// The keys of the settings, which are also the names of their flags.
const (
	KeySample           = "sample"
	KeySize             = "size"
	KeyLambda           = "lambda"
	KeyNoise            = "noise"
	KeySeed             = "seed"
	KeyForeground       = "fg"
	KeyBackground       = "bg"
	KeyAlpha            = "alpha"
	KeyBeta             = "beta"
	KeyInvert           = "invert"
	KeyGray             = "gray"
	KeyConditioning     = "conditioning"
	KeySinogram         = "sinogram"
	KeyMatrix           = "matrix"
	KeyBeam             = "beam"
	KeyAngles           = "angles"
	KeyCells            = "cells"
	KeyPitch            = "pitch"
	KeySourceDistance   = "source-distance"
	KeyDetectorDistance = "detector-distance"
	KeyDetectorOffset   = "detector-offset"
	KeyFlipDetector     = "flip-detector"
	KeyPixelSize        = "pixel-size"
)

// maxSide is the side of the largest square picture within limits.Pixels.
const maxSide = 11585

var (
	sampleSetting = Setting{Key: KeySample, Label: "Sample", Placeholder: "NAME",
		Help: "the generated input to use when no file is given"}
	sizeSetting = Setting{Key: KeySize, Label: "Size", Placeholder: "N", Default: auto,
		Help:   "a sample's side in pixels, or the longer side to reduce a picture to",
		parse:  wholeNumber(1, maxSide),
		ladder: []float64{8, 16, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 2048}}
	lambdaSetting = Setting{Key: KeyLambda, Label: "λ", Placeholder: "X", Default: "1",
		Help: "the weight λ in the problem's formula", parse: positive,
		ladder: []float64{0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 300, 1000}}
	noiseSetting = Setting{Key: KeyNoise, Label: "Noise", Placeholder: "X", Default: "0",
		Help: "the level of noise to add; a file gets none unless this is given", parse: notNegative,
		ladder: []float64{0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5}}
	seedSetting = Setting{Key: KeySeed, Label: "Seed", Placeholder: "N", Default: "1",
		Help: "the seed of the noise and of a sample's details", parse: wholeNumber(0, 1<<53)}
	invertSetting = newSwitch(KeyInvert, "Invert", "swap dark and light in the input")
	graySetting   = newSwitch(KeyGray, "Grey", "convert a colour picture to grey first")

	foregroundSetting = newColor(KeyForeground, "Foreground", "0,0,1")
	backgroundSetting = newColor(KeyBackground, "Background", "0,1,0")
	alphaSetting      = Setting{Key: KeyAlpha, Label: "α", Placeholder: "X", Default: "0.5",
		Help: "graphcut: the weight of colour against the length of the cut", parse: positive,
		ladder: []float64{0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10}}
	betaSetting = Setting{Key: KeyBeta, Label: "β", Placeholder: "X", Default: "10",
		Help: "graphcut: how strongly the cut is drawn to the picture's edges", parse: notNegative,
		ladder: []float64{0, 1, 2, 5, 10, 20, 50}}

	conditioningSetting = Setting{Key: KeyConditioning, Label: "κ", Placeholder: "X", Default: "10",
		Help: "toy: how badly A is conditioned", parse: numberFrom(1, samples.MaxConditioning),
		ladder: []float64{1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100}}

	sinogramSetting = newPath(KeySinogram, "Sinogram", "ct: measured data, with a row for each view")
	matrixSetting   = newPath(KeyMatrix, "Matrix", "ct: the system matrix of --sinogram, in place of a geometry")
	anglesSetting   = Setting{Key: KeyAngles, Label: "Angles", Placeholder: "FIRST:STEP:LAST", Default: "0:10:350",
		Help: "ct: the views in degrees, as a range or a list", parse: angles, Advanced: true}
	beamSetting = Setting{Key: KeyBeam, Label: "Beam", Placeholder: "SHAPE",
		Help: "ct: curved or flat for a fan beam's detector, or parallel",
	}.oneOf(string(linops.CurvedFan), string(linops.FlatFan), string(linops.ParallelBeam))
	geometrySettings = []Setting{
		beamSetting,
		anglesSetting,
		{Key: KeyCells, Label: "Cells", Placeholder: "N", Default: auto, Advanced: true,
			Help: "ct: the number of detector cells", parse: wholeNumber(1, maxRays)},
		newLength(KeyPitch, "Pitch", "ct: the spacing of the detector's cells"),
		newLength(KeySourceDistance, "Source", "ct: the distance from the source to the axis of rotation"),
		newLength(KeyDetectorDistance, "Detector", "ct: the distance from the source to the detector"),
		newLength(KeyDetectorOffset, "Offset", "ct: how far the detector's middle lies off the central ray").
			startingAt("0").parsedBy(finite),
		advanced(newSwitch(KeyFlipDetector, "Flipped", "ct: number the detector's cells from the other end")),
		newLength(KeyPixelSize, "Pixel size", "ct: the side of a pixel, in the unit of the other lengths"),
	}
)

// Flags returns every setting of every problem, with no default, since that
// depends on the problem.
func Flags() []Setting {
	var sampleNames []string
	for _, k := range kinds {
		sampleNames = append(sampleNames, k.Samples...)
	}
	flags := append([]Setting{
		sampleSetting.oneOf(distinct(sampleNames)...), sizeSetting, lambdaSetting, noiseSetting, seedSetting,
		invertSetting, graySetting, foregroundSetting, backgroundSetting, alphaSetting, betaSetting,
		conditioningSetting, sinogramSetting, matrixSetting,
	}, geometrySettings...)
	for i := range flags {
		flags[i].Default = ""
	}
	return flags
}

func distinct(words []string) []string {
	var kept []string
	seen := map[string]bool{}
	for _, word := range words {
		if !seen[word] {
			kept, seen[word] = append(kept, word), true
		}
	}
	return kept
}

func newSwitch(key, label, help string) Setting {
	return Setting{Key: key, Label: label, Help: help, Switch: true}.oneOf("false", "true")
}

func newColor(key, label, value string) Setting {
	return Setting{Key: key, Label: label, Placeholder: "COLOUR", Default: value, parse: colorOrAuto,
		Help:    "graphcut: the " + strings.ToLower(label) + " colour as R,G,B from 0 to 1, #rrggbb, or auto to take it from the picture",
		Choices: []string{auto, "0,0,1", "0,1,0", "1,0,0", "1,1,0", "1,1,1", "0,0,0"}}
}

func newPath(key, label, help string) Setting {
	return Setting{Key: key, Label: label, Help: help, Placeholder: "FILE", Path: true, Advanced: true,
		parse: func(path string) (string, error) { return path, nil }}
}

func newLength(key, label, help string) Setting {
	return Setting{Key: key, Label: label, Help: help, Placeholder: "LENGTH", Default: auto, Advanced: true, parse: positive}
}

func advanced(s Setting) Setting {
	s.Advanced = true
	return s
}

// pictureSettings are those of a problem on pictures: the size, its own
// settings, and what is done to the input. Only a sample gets sampleNoise.
func pictureSettings(sampleSize int, noise Setting, sampleNoise string, own ...Setting) []Setting {
	settings := []Setting{sizeSetting.startingAt(strconv.Itoa(sampleSize)).only(fromSample), sizeSetting.only(^fromSample)}
	return append(append(settings, own...),
		noise.startingAt(sampleNoise).only(fromSample), noise.only(^fromSample), seedSetting,
		invertSetting.only(fromSample|fromFiles), graySetting.only(fromSample|fromFiles))
}
