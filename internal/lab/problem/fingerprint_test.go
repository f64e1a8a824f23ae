package problem_test

import "testing"

// Saved results hold these fingerprints, and merge and resume by them.
func TestFingerprintsStayAsTheyWereSaved(t *testing.T) {
	a, b := textFile(t, "a.csv", "1,2\n3,5\n"), textFile(t, "b.csv", "1\n2\n")
	for want, words := range map[string][]string{
		"a32f7a7fd5f27dab2e2b4de83507da7e": {"tvl1 size=8"},
		"6147803068830ead29f32c7ce2896c67": {"graphcut size=8 alpha=2"},
		"67a7379f27616682db5651ec0104821b": {"emd size=8"},
		"040bc53dd8012022f6fd96ec172a9283": {"ct size=8"},
		"e6fed5648e99a014b67528a57358fca4": {"rof invert=true", a},
		"44569d2d6ef938089fafd4d55073fe8d": {"lasso size=16"},
		"a696e23e258d94b28b340d493d2cb11b": {"lasso", a, b},
		"0ff9767a17d360bda20de431d9961d45": {"toy"},
		"54b898155f89add98e79a0cf3101fde0": {"ct beam=parallel angles=0,90", "--sinogram=" + a},
		"18205e36997c11f9288aad8fd914cb17": {"ct size=1", "--sinogram=" + b, "--matrix=" + a},
	} {
		if got := build(t, words[0], words[1:]...).Fingerprint; got != want {
			t.Errorf("%s has the fingerprint %s, want %s", words[0], got, want)
		}
	}
}
