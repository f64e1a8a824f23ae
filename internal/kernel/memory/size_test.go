package memory

import (
	"errors"
	"testing"
)

func TestSizesAreReadAndWritten(t *testing.T) {
	for text, want := range map[string]string{
		"4G": "4.0 GB", "512m": "512 MB", "1.5GiB": "1.5 GB", "1000 MB": "1.0 GB", ".5K": "512 bytes", "9.97g": "10 GB", "2T": "2.0 TB",
	} {
		if got, err := Parse(text); err != nil || got.String() != want {
			t.Errorf("%q: got %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "4", "G", "-1G", "0G", "1e3M", "4GG", "1,5G", "99999999999T"} {
		if got, err := Parse(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestCheckRefusesWhatNoMachineHas(t *testing.T) {
	if err := Check(MB); err != nil {
		t.Error(err)
	}
	short, ok := errors.AsType[*Shortage](Check(Of(8, 1<<30, 1<<30, 1<<30)))
	if !ok || short.Available <= 0 || short.Available > Limit() {
		t.Errorf("got %v under a limit of %v", short, Limit())
	}
}
