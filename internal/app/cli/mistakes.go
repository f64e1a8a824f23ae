package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
)

func noUnknownCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	fix := "saddle --help lists the commands"
	if _, err := problem.Lookup(args[0]); err == nil {
		fix = fmt.Sprintf("try saddle explore %[1]s or saddle run %[1]s", args[0])
	} else if near := root.SuggestionsFor(args[0]); len(near) > 0 {
		fix = "did you mean " + strings.Join(near, " or ") + "?"
	}
	return fmt.Errorf("unknown command %s; %s", safetext.Shell(args[0]), fix)
}

func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("%s takes no arguments, but got %s; see %s --help", cmd.Name(), safetext.Shell(args[0]), cmd.CommandPath())
	}
	return nil
}

func explainFlagError(cmd *cobra.Command, err error) error {
	var invalid *pflag.InvalidValueError
	var wanted allowed
	if errors.As(err, &invalid) && errors.As(err, &wanted) {
		return fmt.Errorf("--%s %s: %w", invalid.GetFlag().Name, safetext.Shell(invalid.GetValue()), wanted)
	}
	if invalid != nil && invalid.GetFlag().Value.Type() == "bool" {
		return fmt.Errorf("--%s is a switch, and cannot be %s: give it alone, or leave it out", invalid.GetFlag().Name, safetext.Shell(invalid.GetValue()))
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if fix := unknownFlagFix(cmd, unknown); fix != "" {
			return fmt.Errorf("%w; %s", err, fix)
		}
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}

// unknownFlagFix recognises a method's setting, or a file's name, that was taken for a flag.
func unknownFlagFix(cmd *cobra.Command, unknown *pflag.NotExistError) string {
	if short := unknown.GetSpecifiedShortnames(); short != "" {
		if _, err := os.Stat("-" + short); err == nil {
			return "give the file as " + safetext.Shell("./-"+short)
		}
		return ""
	}
	name := unknown.GetSpecifiedName()
	_, isFlag := result.Axis(name).Flag()
	if cmd.Flags().Lookup("vary") != nil && (isFlag || result.Axis(name).OfMethod()) {
		return fmt.Sprintf("give it as --vary %s=LIST", name)
	}
	if cmd.Flags().Lookup("method") != nil && result.KeyAxis(name).OfMethod() && !isFlag {
		return fmt.Sprintf("it is a setting of a method, as in --method admm:%s=VALUE", name)
	}
	return ""
}
