package screen

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/saddle/saddle/internal/lab/problem"
)

// Guest limits an explorer that runs for someone on another machine.
type Guest struct {
	Inputs  []problem.Spec // the only files that may be read
	MaxSize int            // 0: no limit
	MaxRuns int
	// Offer holds what write writes for the guest to fetch, and may block. It is
	// nil if the server offers no downloads. Screens use exporter.Download.
	Offer func(name string, write func(io.Writer) error) (command string, lasts time.Duration, err error)
}

// The most that a guest may ask of one run.
const (
	GuestP          = 100 // a core is shared only between iterations
	GuestIterations = 1_000_000
)

// AllowsP says why a run may not take p inner iterations here, or returns nil.
func (s *State) AllowsP(p int) error {
	if s.Guest != nil && p > GuestP {
		return fmt.Errorf("p=%d is over this server's limit: use %d or less", p, GuestP)
	}
	return nil
}

// Allows says why spec may not be built here, or returns nil.
func (s *State) Allows(spec problem.Spec) error {
	if err := spec.Validate(); err != nil || s.Guest == nil {
		return err
	}
	// Files, and the settings that can make a problem far larger, must be the host's own.
	hosts := func(input problem.Spec) bool {
		return slices.Equal(input.Files, spec.Files) && !slices.ContainsFunc(problem.Flags(), func(flag problem.Setting) bool {
			return flag.Advanced && input.Set[flag.Key] != spec.Set[flag.Key]
		})
	}
	if sample := (problem.Spec{}); !hosts(sample) && !slices.ContainsFunc(s.Guest.Inputs, hosts) {
		return errors.New("this server offers only its samples and the inputs that its host named")
	}
	if limit := s.Guest.MaxSize; limit > 0 && spec.Size() > limit {
		return fmt.Errorf("size %d is over this server's limit: choose %d or less", spec.Size(), limit)
	}
	return spec.CheckCost(s.Guest.Inputs)
}
