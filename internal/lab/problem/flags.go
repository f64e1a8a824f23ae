package problem

import (
	"slices"
	"strconv"
	"sync"

	"github.com/saddle/saddle/internal/lab/setting"
)

// Setting is one of a problem's settings.
type Setting = setting.Setting

const auto = setting.Auto

// The keys of the settings that several problems share, which are also the
// names of their flags. A problem's own settings are declared in its file.
const (
	KeySample = "sample"
	KeySize   = "size"
	KeyLambda = "lambda"
	KeyNoise  = "noise"
	KeySeed   = "seed"
)

// maxSide is the side of the largest square picture within limits.Pixels.
const maxSide = 11585

var (
	sampleSetting = Setting{Key: KeySample, Label: "Sample", Placeholder: "NAME",
		Help: "the generated input to use when no file is given"}
	sizeSetting = Setting{Key: KeySize, Label: "Size", Placeholder: "N", Default: auto,
		Help:   "a sample's side in pixels, or the longer side to reduce a picture to",
		Parse:  setting.WholeNumber(1, maxSide),
		Ladder: []float64{8, 16, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 2048}}
	lambdaSetting = Setting{Key: KeyLambda, Label: "λ", Placeholder: "X", Default: "1",
		Help: "the weight λ in the problem's formula", Parse: setting.Positive,
		Ladder: []float64{0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 300, 500, 1000, 2000, 5000}}
	noiseSetting = Setting{Key: KeyNoise, Label: "Noise", Placeholder: "X", Default: "0",
		Help: "the level of noise to add; a file gets none unless this is given", Parse: setting.NotNegative,
		Ladder: []float64{0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5}}
	seedSetting = Setting{Key: KeySeed, Label: "Seed", Placeholder: "N", Default: "1",
		Help: "the seed of the noise and of a sample's details", Parse: setting.WholeNumber(0, 1<<53), Counts: true}
	invertSetting = setting.Switch("invert", "Invert", "swap dark and light in the input")
	divideSetting = Setting{Key: "divide", Label: "Divide by", Placeholder: "X", Default: "1", Parse: positiveOrMax,
		Help: "divide a file's values by this, such as 255, or by their largest with max", Choices: []string{"1", "255", "65535", largest}}
	graySetting = setting.Switch("gray", "Grey", "convert a colour picture to grey first")

	pageSetting = Setting{Key: "page", Label: "Page", Placeholder: "N", Advanced: true, Counts: true, Parse: setting.WholeNumber(1, 1<<30),
		Help: "take one page of a TIFF stack, or one slice of a volume, counting from 1"}.AsInput().Only(^fromSample).Without("volume")
	volumeSetting = setting.Switch("volume", "Volume", "take all the pages of a TIFF stack, or an array's axis of 3 as depth and not as colour").
			AsAdvanced().AsInput().Only(^fromSample)
	dropMissingSetting = setting.Switch("drop-missing", "Drop missing", "leave out the rows of a table that have an empty cell, NA or NaN").
				AsAdvanced().Only(^fromSample)
)

// Flags returns the settings of all problems, one for each key. They have no
// default, since that depends on the problem. The help of a flag that only one
// problem has starts with that problem's name.
func Flags() []Setting { return slices.Clone(allFlags()) }

// allFlags is worked out once, since the explorer asks many times a frame.
var allFlags = sync.OnceValue(func() []Setting {
	var flags []Setting
	for _, kind := range kinds {
		for _, s := range kind.Settings() {
			if at := setting.Index(flags, s.Key); at >= 0 {
				flags[at].Choices = union(flags[at].Choices, s.Choices)
			} else {
				flags = append(flags, asFlag(s))
			}
		}
	}
	return flags
})

func asFlag(s Setting) Setting {
	if s.GeneralHelp != "" {
		s.Help = s.GeneralHelp
	}
	if names := owners(s.Key); len(names) == 1 {
		s.Help = names[0] + ": " + s.Help
	}
	s.Default = ""
	return s
}

// owners returns the names of the problems that have a setting without a typed formula.
func owners(key string) []string {
	var names []string
	for _, k := range kinds {
		if s, found := setting.Find(k.Settings(), key); found && s.Needs != "--"+KeyObjective {
			names = append(names, k.Name)
		}
	}
	return names
}

func union(words, more []string) []string {
	words = slices.Clip(words)
	for _, word := range more {
		if !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return words
}

// pictureSettings are those of a problem on pictures: the size, its own
// settings, and what is done to the input. Only a sample gets sampleNoise.
func pictureSettings(sampleSize int, noise Setting, sampleNoise string, own ...Setting) []Setting {
	settings := []Setting{sizeSetting.StartingAt(strconv.Itoa(sampleSize)).Only(fromSample), sizeSetting.Only(^fromSample)}
	return append(append(settings, own...),
		noise.StartingAt(sampleNoise).Only(fromSample), noise.Only(^fromSample), seedSetting,
		invertSetting.Only(fromSample|fromFiles), graySetting.Only(fromSample|fromFiles), divideSetting.Only(fromFiles), pageSetting)
}
