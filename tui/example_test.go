package tui_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui"
)

// Race two methods on a small CT problem, on this terminal.
func ExampleRun() {
	err := tui.Run(context.Background(), tui.Options{
		Input: tui.Input{Problem: "ct", Settings: map[string]string{"size": "64"}},
		Methods: []solve.Method{
			{Preconditioner: solve.Diagonal},
			{Preconditioner: solve.CTBlock, Tau: 0.01, P: 2},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
}

// Build an explorer for another terminal, and draw its first frame.
func ExampleNew() {
	explorer, err := tui.New(tui.Options{Renderer: lipgloss.NewRenderer(io.Discard), Theme: "dark", ASCII: true})
	if err != nil {
		log.Fatal(err)
	}
	defer explorer.Close()

	explorer.Update(tea.WindowSizeMsg{Width: 80, Height: 24})
	lines := strings.Split(ansi.Strip(explorer.View()), "\n")
	fmt.Println(len(lines), "lines, starting with", strings.Fields(lines[0])[:2])
	// Output: 24 lines, starting with [saddle Race]
}
