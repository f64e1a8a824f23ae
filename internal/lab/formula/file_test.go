package formula_test

import (
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/saddle/saddle/internal/lab/formula"
)

const handout = `# Sharpen a picture.
objective: lambda/2*sum_squares(conv(x, k) - b)  # the fit
    + norm21(grad(x))

let b = my photo.png
let k = psf#2.npy
lambda: 500
`

func inUTF16(text string) string {
	var bytes []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		bytes = append(bytes, byte(unit), byte(unit>>8))
	}
	return string(bytes)
}

func TestAFileIsReadHoweverItWasSaved(t *testing.T) {
	want := []formula.Field{{5, "let", "b = my photo.png"}, {6, "let", "k = psf#2.npy"}, {7, "lambda", "500"}}
	for name, text := range map[string]string{
		"plain":            handout,
		"Notepad":          inUTF16(strings.ReplaceAll(handout, "\n", "\r\n")),
		"a word processor": strings.NewReplacer("objective", "Objective", "let", "Let", "    ", "\u00a0\t").Replace(handout),
		"as flags":         strings.NewReplacer("objective:", "--objective", "let", "--let", "lambda:", "--lambda", "(x))", `(x)) \`).Replace(handout),
		"with no key":      strings.Replace(handout, "objective: ", "", 1),
	} {
		f, err := formula.ReadFile("f.txt", strings.NewReader(text))
		if err != nil || f.Objective != "lambda/2*sum_squares(conv(x, k) - b) + norm21(grad(x))" || !reflect.DeepEqual(f.Fields, want) {
			t.Errorf("%s: got %+v, %v", name, f, err)
		}
	}
}

func TestAFileHasUnknownsAndConstraints(t *testing.T) {
	const text = "unknown c = 1\nobjective: sum(x)\n + c\nsubject to: A @ x\n  <= b\n  x == c\nSubject to:\n  -x <= 1\n--subject-to 'c >= oops'\nshape: 3\n"
	want := []formula.Field{{10, "shape", "3"}, {1, "unknown", "c = 1"}, {4, "subject-to", "A @ x <= b"}, {6, "subject-to", "x == c"}, {7, "subject-to", "-x <= 1"}, {9, "subject-to", "c >= oops"}}
	f, err := formula.ReadFile("f.txt", strings.NewReader(text))
	if err != nil || f.Objective != "sum(x) + c" || !reflect.DeepEqual(f.Fields, want) {
		t.Fatalf("got %+v, %v", f, err)
	}
	_, err = try(formula.Join(f.Objective, []string{"c = 1"}, []string{"x >= 0", "c >= oops"}), data())
	if got := f.Locate(err).Error(); !strings.HasPrefix(got, "f.txt:1:9: c is data already") {
		t.Errorf("got %s", got)
	}
	_, err = try(formula.Join("sum(x)", nil, []string{"x >= 0", "c >= oops"}), data())
	if got := f.Locate(err).Error(); !strings.HasPrefix(got, `f.txt:9:20: unknown name "oops"`) || !strings.HasPrefix(err.Error(), `the constraint "c >= oops", at column 6:`) {
		t.Errorf("got %s, from %s", got, err)
	}
}

func TestAMistakeInAFileHasItsLine(t *testing.T) {
	for text, want := range map[string]string{
		strings.Replace(handout, "norm21", "norm12", 1): `f.txt:3:7: unknown function "norm12"`,
		handout + "objective: sum(x)":                   "f.txt:8: the objective began on line 2",
		handout + "subject to:\n  x > 0":                "f.txt:9:3: a constraint cannot have >",
		handout + "subject to:":                         "f.txt:8: subject-to has no value",
		handout + "and so on":                           `f.txt:8: "and so on" is neither`,
		handout + "let c = caf\xe9.png":                 "f.txt:8: this line is not in UTF-8",
		"lambda: 2":                                     "f.txt:1: there is no objective",
		"\x89PNG\r\n\x1a\n\x00\x00":                     "f.txt is not a formula file",
	} {
		if _, err := formula.ReadFile("f.txt", strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzReadFile(f *testing.F) {
	f.Add(handout + "unknown w = grad(x)\nsubject to:\n x >= 0; w == 0\n")
	f.Add("objective:\n 'norm1(x'\n")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := formula.ReadFile("f.txt", strings.NewReader(text)); err != nil && !strings.HasPrefix(err.Error(), "f.txt") {
			t.Fatal(err)
		}
	})
}
