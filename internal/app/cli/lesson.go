package cli

import (
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui"
)

type lessonCommand struct {
	list, source, check bool
	answers             string
	display             displayFlags
}

func newLessonCommand() *cobra.Command {
	var c lessonCommand
	cmd := &cobra.Command{
		Use:        "lesson [N|FILE]",
		SuggestFor: []string{"learn", "teach", "tutorial"},
		Short:      "Open a lesson on why preconditioning works",
		Long: `Open a built-in lesson by its number, a lesson from a text file, or the list of
them. Each runs an experiment, asks for a prediction, lets you turn a knob,
explains what was measured, and asks why. Lesson 0 assumes only gradient descent.
Your progress is remembered. To write a lesson, start from a copy of another.`,
		Example: `  saddle lesson
  saddle lesson 0
  saddle lesson --answers answers.md
  saddle lesson --list
  saddle lesson 3 --source > mine.txt
  saddle lesson mine.txt --check
  saddle lesson mine.txt`,
		ValidArgsFunction: completeLesson,
		RunE:              c.run,
	}
	cmd.Flags().BoolVar(&c.list, "list", false, "list the built-in lessons")
	cmd.Flags().BoolVar(&c.source, "source", false, "print the text of built-in lesson N, to start your own from")
	cmd.Flags().BoolVar(&c.check, "check", false, "run the experiment at every position of the knobs, print its table, test its claims and list all mistakes")
	cmd.Flags().StringVar(&c.answers, "answers", "", "write your predictions and answers to `FILE` as Markdown, and keep it up to date")
	c.display.addFlags(cmd)
	return cmd
}

func completeLesson(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var numbers []string
	for i, l := range lesson.Builtin() {
		numbers = append(numbers, cobra.CompletionWithDesc(strconv.Itoa(i), l.Title))
	}
	return numbers, cobra.ShellCompDirectiveDefault
}

func (c *lessonCommand) run(cmd *cobra.Command, args []string) error {
	name := ""
	if len(args) > 0 {
		name = args[0]
	}
	index, err := lesson.Number(name)
	switch answers := c.answers != ""; {
	case err != nil:
		return usage(err)
	case len(args) > 1:
		return usagef("lesson takes one number or file, but got %d", len(args))
	case c.list && (len(args) > 0 || c.source || c.check):
		return usagef("--list takes no lesson and no other action: give it alone")
	case c.source && c.check:
		return usagef("--source and --check do not go together: give one")
	case c.source && index < 0:
		return usagef("--source prints a built-in lesson: give its number, as in saddle lesson 1 --source")
	case c.check && name == "":
		return usagef("--check needs a lesson: give its number or file")
	case answers && (c.list || c.source || c.check):
		return usagef("--answers does not go with --list, --source or --check: give one")
	case answers:
		return c.keepAnswers(cmd, name)
	case c.list:
		listLessons(cmd.OutOrStdout())
		return nil
	case c.source:
		_, err := io.WriteString(cmd.OutOrStdout(), lesson.Source(index))
		return err
	case c.check:
		return checkLesson(cmd, name)
	case !isTerminal(os.Stdin) || !isTerminal(os.Stdout):
		return usagef("a lesson needs a terminal (over SSH, use ssh -t); without one, try --list or --check")
	}
	return c.display.explore(cmd, tui.Options{Screen: "lessons", Lesson: name})
}

// keepAnswers writes the sheet at once. On a terminal it then opens the lessons, which add to it.
func (c *lessonCommand) keepAnswers(cmd *cobra.Command, name string) error {
	if err := lesson.WriteSheet(c.answers, prefs.Open(prefs.Folder()).Get().Lessons); err != nil {
		return err
	}
	if info, err := os.Stat(c.answers); err != nil || !info.Mode().IsRegular() {
		return err
	}
	defer note(cmd, "your answers are in "+safetext.Shell(c.answers))
	if !isTerminal(os.Stdin) || !isTerminal(os.Stdout) {
		return nil
	}
	return c.display.explore(cmd, tui.Options{Screen: "lessons", Lesson: name, Answers: c.answers})
}

func listLessons(w io.Writer) {
	for i, l := range lesson.Builtin() {
		fmt.Fprintf(w, "%d  %s\n   %s\n", i, l.Title, l.Summary)
	}
}

func checkLesson(cmd *cobra.Command, name string) error {
	review, err := lesson.Check(cmd.Context(), name)
	if err != nil {
		return err
	}
	if review.Findings != nil {
		if err := lessonTable(review).Write(cmd.OutOrStdout(), export.Text); err != nil {
			return err
		}
	}
	for _, mistake := range review.Mistakes {
		note(cmd, mistake.Error())
	}
	if len(review.Mistakes) > 0 {
		return exitFailure
	}
	return nil
}

// lessonTable holds each run's iterations and the lesson's own rows, with a column for
// each value of the first knob. The rows come again for each position of the others.
func lessonTable(r lesson.Review) export.Table {
	first, others := r.Knobs[0], r.Knobs[1:]
	table := export.Table{Title: r.Title, Columns: []export.Column{{Name: first.Name}}}
	for _, label := range first.Labels {
		table.Columns = append(table.Columns, export.Column{Name: label, Numeric: true})
	}
	for at := 0; at < len(r.Experiments); at += len(first.Values) {
		for row, label := range r.Labels() {
			if len(others) > 0 {
				label += " at " + others.Setting(at)
			}
			cells := []string{label}
			for index := range first.Values {
				cells = append(cells, r.Findings.Cell(row, first.With(at, index)))
			}
			table.Rows = append(table.Rows, cells)
		}
	}
	if len(r.Mistakes) == 0 {
		table.Notes = append(answerKey(r), fmt.Sprintf("Claims tested: %d. Each holds wherever it is shown.", r.Claims))
	}
	return table
}

// answerKey has a line for each question whose answer is worked out.
func answerKey(r lesson.Review) (lines []string) {
	for _, page := range r.Pages {
		switch q := page.Question; {
		case page.Stage == lesson.Predicting:
			lines = append(lines, "The right prediction: "+q.Truth(r.Findings))
		case q.TakesNumber():
			lines = append(lines, fmt.Sprintf("The answer to %q: %s", page.Heading, q.Truth(r.Findings)))
		case q.HasGoal():
			for _, at := range r.Findings.Winners(page) {
				lines = append(lines, fmt.Sprintf("The goal of %q is met at %s", page.Heading, r.Knobs.Setting(at)))
			}
		}
	}
	return lines
}
