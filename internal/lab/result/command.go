package result

import (
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
)

// GoalFlags spells the parts of a goal that are not defaults as flags.
func GoalFlags(usualTol float64, goal lab.Goal, withOptimum bool) []string {
	var flags []string
	if goal.Tol != usualTol {
		flags = append(flags, "--tol", FormatSetting(goal.Tol))
	}
	if goal.MaxIter != lab.DefaultMaxIter {
		flags = append(flags, "--max-iter", strconv.Itoa(goal.MaxIter))
	}
	if goal.Timeout > 0 {
		flags = append(flags, "--timeout", goal.Timeout.String())
	}
	if withOptimum {
		flags = append(flags, "--optimum", FormatSetting(goal.Reference.Optimum))
	}
	return flags
}

// CommandLine quotes one of a file's Commands for a POSIX shell.
func CommandLine(args []string) string {
	line := []string{"saddle"}
	for _, arg := range args {
		line = append(line, safetext.Shell(arg))
	}
	return strings.Join(line, " ")
}
