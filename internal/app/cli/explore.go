package cli

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui"
)

// displayFlags say how the explorer draws.
type displayFlags struct {
	theme        string
	graphics     string
	chart        string
	ascii        bool
	lowBandwidth bool
}

func (f *displayFlags) addFlags(cmd *cobra.Command) {
	choiceFlag(cmd, &f.theme, "theme", "the terminal's background: auto, dark or light", "auto", "dark", "light")
	choiceFlag(cmd, &f.graphics, "graphics", "how to draw real pixels: auto, kitty, sixel or off", "auto", "kitty", "sixel", "off")
	choiceFlag(cmd, &f.chart, "chart", "how to draw curves: auto, lines, dots or pixels", "auto", "lines", "dots", "pixels")
	cmd.Flags().BoolVar(&f.ascii, "ascii", false, "draw with ASCII characters only")
	cmd.Flags().BoolVar(&f.lowBandwidth, "low-bandwidth", false, "send fewer and plainer frames, for a slow link")
	setGroup(cmd, groupDisplay, "theme", "graphics", "chart", "ascii", "low-bandwidth")
}

func (f *displayFlags) apply(o tui.Options) tui.Options {
	o.Theme, o.Graphics, o.ASCII, o.LowBandwidth = f.theme, f.graphics, f.ascii, f.lowBandwidth
	if f.chart != "auto" {
		o.Chart = f.chart
	}
	return o
}

// explore runs the explorer on this terminal.
func (f *displayFlags) explore(cmd *cobra.Command, o tui.Options) error {
	if !isTerminal(os.Stdin) || !isTerminal(os.Stdout) {
		return usagef("the explorer needs a terminal (over SSH, use ssh -t); without one, try saddle run tvl1")
	}
	o.StateFolder = prefs.Folder()
	if o = f.apply(o); !cmd.Flags().Changed("theme") {
		o.Theme = "" // as remembered
	}
	return tui.Run(cmd.Context(), o)
}

func inputOf(spec problem.Spec) tui.Input {
	return tui.Input{Problem: spec.Problem, Files: spec.Files, Settings: spec.Set}
}

type exploreCommand struct {
	problem problemFlags
	methods methodFlags
	limits  limitFlags
	display displayFlags
}

func newExploreCommand() *cobra.Command {
	var c exploreCommand
	cmd := &cobra.Command{
		Use:   "explore PROBLEM [FILE...]",
		Short: "Open the explorer, set up as given",
		Long: `Open the explorer on a problem. With no FILE it uses a sample, and with no
--method it races PDHG, diagonal PDHG and the paper's choice. Press ? for keys.`,
		Example: `  saddle explore ct
  saddle explore tvl1 photo.png --noise 0.15
  saddle explore graphcut --method pdhg:tau=1 --method admm:tau=10,p=2`,
		RunE: c.run,
	}
	c.methods.addFlags(cmd)
	c.limits.addFlags(cmd)
	c.problem.addFlags(cmd)
	c.display.addFlags(cmd)
	return cmd
}

func (c *exploreCommand) run(cmd *cobra.Command, args []string) error {
	spec, err := c.problem.spec(cmd, args)
	if err != nil {
		return err
	}
	methods, err := c.methods.parse()
	if err != nil {
		return err
	}
	if len(methods) > lab.MaxRuns {
		return usagef("the explorer races at most %d methods, not %d; saddle run takes any number", lab.MaxRuns, len(methods))
	}
	if err := checkFiles(cmd, spec); err != nil {
		return err
	}
	useControllingTerminal(spec.Paths())
	o := tui.Options{Input: inputOf(spec), Methods: methods, MaxIter: c.limits.maxIter, Timeout: c.limits.timeout}
	if c.limits.tol.given {
		o.Tol = &c.limits.tol.value
	}
	return c.display.explore(cmd, o)
}
