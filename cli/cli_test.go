package cli_test

import (
	"os"
	"os/exec"
	"regexp"
	"testing"
)

// The example prints times, so it is run in a process of its own and read here.
func TestARegisteredMethodReachesTheCommands(t *testing.T) {
	const variable = "SADDLE_TEST_RUN_EXAMPLE"
	if os.Getenv(variable) != "" {
		ExampleMain()
		return
	}
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), variable+"=1")
	if out, err := cmd.CombinedOutput(); err != nil || !regexp.MustCompile(`(?m)^halves:tau=auto +4/4 `).Match(out) {
		t.Errorf("%v\n%s", err, out)
	}
}
