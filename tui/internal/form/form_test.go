package form_test

import (
	"strconv"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// counters is a form's owner, with ten whole numbers under a heading.
type counters struct {
	*form.Form
	values [10]int
}

func (c *counters) fields() []form.Field {
	fields := []form.Field{{Heading: true, Label: "Numbers"}}
	for i := range c.values {
		fields = append(fields, form.Field{
			Label: "λ" + strconv.Itoa(i), Value: strconv.Itoa(c.values[i]),
			Step: func(direction int) tea.Cmd { c.values[i] += direction; return nil },
			Set: func(text string) (tea.Cmd, error) {
				n, err := strconv.Atoi(text)
				if err == nil {
					c.values[i] = n
				}
				return nil, err
			},
		})
	}
	fields[2].Off = "does not apply"
	return fields
}

func (c *counters) press(keys string) {
	for name := range strings.FieldsSeq(keys) {
		c.Keys(c.fields()).Dispatch(uitest.Key(name))
	}
}

func TestKeysChangeValues(t *testing.T) {
	c := &counters{Form: form.New(uitest.Themes()[0], "")}
	c.press("right right down right 5 enter down 4 2 down 7 esc up up up up left")
	if want := [10]int{0: 2, 2: 42, 9: -1}; c.values != want {
		t.Errorf("got %v, want %v", c.values, want)
	}
}

func TestRefusedTextStaysToBeCorrected(t *testing.T) {
	c := &counters{Form: form.New(uitest.Themes()[0], "λ3")}
	c.press("1 q enter")
	if c.Err() == nil || !c.Keys(c.fields()).Typing() {
		t.Fatalf("after bad text the error is %v", c.Err())
	}
	c.press("backspace enter")
	if c.Err() != nil || c.values[3] != 1 {
		t.Errorf("after correcting it the value is %d and the error %v", c.values[3], c.Err())
	}
}

func TestTheFocusStaysInViewAndClicksFollowTheScroll(t *testing.T) {
	for _, th := range uitest.Themes() {
		c := &counters{Form: form.New(th, "λ9")}
		view := c.View(c.fields(), 20, 4)
		uitest.CheckBlock(t, th, view, 20, 4)
		if !strings.Contains(view, th.Text("▸λ9")) {
			t.Fatalf("the focus is out of view:\n%s", view)
		}
		c.Click(c.fields(), 15, 1, 20)
		c.Click(c.fields(), 15, 1, 20)
		if want := [10]int{7: 1}; c.values != want {
			t.Errorf("after two clicks got %v, want %v", c.values, want)
		}
		c.press("enter 猫 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6")
		uitest.CheckBlock(t, th, c.View(c.fields(), 20, 4), 20, 4)
	}
}
