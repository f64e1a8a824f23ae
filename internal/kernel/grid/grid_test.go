package grid

import (
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

// Each visit checks that its neighbours are exactly as far along as its reach
// promises, and that its scratch and theirs still hold what stage 0 wrote.
func TestWaveKeepsItsOrderAndItsScratch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		stages := []Reach{Own}
		for range random.IntN(6) {
			stages = append(stages, []Reach{Own, Above, Below, Both}[random.IntN(4)])
		}
		done := make([]atomic.Int32, 1+random.IntN(90))
		var scratch [][]float64
		wave := NewWave(NewTeam(1+random.IntN(4)), len(done), bandCells, stages, func(stage, unit int) {
			if stage == 0 {
				scratch[unit][0] = float64(unit)
			}
			for neighbour, needed := range map[int]bool{unit - 1: stages[stage].Up, unit: true, unit + 1: stages[stage].Down} {
				if needed && neighbour >= 0 && neighbour < len(done) && (int(done[neighbour].Load()) < stage || scratch[neighbour][0] != float64(neighbour)) {
					t.Errorf("%v: stage %d of unit %d found unit %d not ready", stages, stage, unit, neighbour)
				}
			}
			if done[unit].Add(1) != int32(stage+1) {
				t.Errorf("%v: unit %d had stage %d out of turn", stages, unit, stage)
			}
		})
		scratch = wave.Scratch(1)
		wave.Run()
		for unit := range done {
			if got := int(done[unit].Load()); got != len(stages) {
				t.Fatalf("%v: unit %d had %d stages", stages, unit, got)
			}
		}
	}
}

func TestTeamRaisesAPanicOnTheCaller(t *testing.T) {
	defer func() {
		if text, _ := recover().(string); !strings.Contains(text, "broken task") {
			t.Errorf("recovered %q", text)
		}
	}()
	NewTeam(3).Run(8, func(int) { panic("broken task") })
}

func TestNeighboursInAStoredRow(t *testing.T) {
	for cols := 1; cols < 40; cols++ {
		s, natural := NewShape(1, cols, 1), make([]float64, cols+2)
		for j := range cols {
			natural[j+1] = float64(j + 1)
		}
		row, back := s.NewRow(), make([]float64, cols)
		s.PackRow(row, natural[1:])
		if s.UnpackRow(back, row); !slices.Equal(back, natural[1:cols+1]) {
			t.Fatalf("%d columns come back as %v", cols, back)
		}
		for j := range cols {
			got := []float64{s.Left(row, j%2)[j/2], s.Part(row, j%2)[j/2], s.Right(row, j%2)[j/2]}
			if !slices.Equal(got, natural[j:j+3]) {
				t.Fatalf("column %d of %d has %v around it", j, cols, got)
			}
		}
	}
}
