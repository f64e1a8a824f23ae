package lesson

import "slices"

// refute says why a paragraph that is shown is not true, or returns nil.
func (f *Findings) refute(p paragraph, s scope) error {
	l := f.lesson
	for _, claim := range p.claims {
		if !claim.holds(s) {
			return l.mistake(claim.line, `at %s the claim %s is false: correct it, or add an "if:" line`, l.Knob.Setting(s.at), claim.source)
		}
	}
	for _, number := range p.numbers() {
		if !finite(number.value.eval(s)) {
			return l.mistake(p.line, `at %s {%s} has no value, as when a run does not converge: add an "if:" line above this paragraph`,
				l.Knob.Setting(s.at), number.source)
		}
	}
	return nil
}

// Right returns the indices of the choices that the measurements bear out. In a
// sound lesson there is one. They are judged with the knob at its start.
func (f *Findings) Right() []int {
	var right []int
	for i, c := range f.lesson.Choices {
		if c.right.holds(scope{f.trials, f.lesson.Knob.Start}) {
			right = append(right, i)
		}
	}
	return right
}

// Check returns every [*Mistake] that the measurements show, at any value of
// the knob that a student can reach, and how many claims it tested.
func (f *Findings) Check() (claims int, mistakes []error) {
	l := f.lesson
	switch right := f.Right(); {
	case len(right) == 0:
		mistakes = append(mistakes, l.mistake(l.Choices[0].line, `no choice is right: correct a "right if:" line, or add a choice`))
	case len(right) > 1:
		mistakes = append(mistakes, l.mistake(l.Choices[right[1]].line,
			`this choice is right, and so is that on line %d: narrow a "right if:" line`, l.Choices[right[0]].line))
	}
	for _, page := range l.Pages {
		for _, p := range page.paragraphs {
			tested, err := f.checkParagraph(p, l.reach(page))
			if claims += tested; err != nil {
				mistakes = append(mistakes, err)
			}
		}
		for _, at := range l.reach(page) {
			if shown, _ := page.Text(f, at); len(shown) == 0 {
				mistakes = append(mistakes, l.mistake(page.line, "at %s this page is blank: add a paragraph for that case", l.Knob.Setting(at)))
				break
			}
		}
	}
	return claims, mistakes
}

// reach returns the indices of the knob's values at which a page can be seen.
func (l *Lesson) reach(page Page) []int {
	var reached []int
	for at := range l.Knob.Values {
		if page.MayTurn() || at == l.Knob.Start {
			reached = append(reached, at)
		}
	}
	return reached
}

func (f *Findings) checkParagraph(p paragraph, reach []int) (claims int, err error) {
	for _, at := range reach {
		if s := (scope{f.trials, at}); err == nil && p.shown(s) {
			claims, err = len(p.claims), f.refute(p, s)
		}
	}
	return claims, err
}

func (p paragraph) shown(s scope) bool {
	return !slices.ContainsFunc(p.conditions, func(t test) bool { return !t.holds(s) })
}
