package libsvm

import (
	"slices"
	"strings"
	"testing"
)

func TestExamples(t *testing.T) {
	for _, content := range []string{
		"+1 1:0.5 3:-2\n-1\n2.5 2:1e1 \n",
		"# from scikit-learn\r\n1 qid:7 0:.5 2:-2 # first\r\n-1 qid:7\r\n\r\n2.5\tqid:8\t1:10\t2:0",
	} {
		entries, err := List(content)
		if err != nil || !Detect([]byte(content)) {
			t.Fatalf("%q: %v", content, err)
		}
		for i, want := range [][]float64{{0.5, 0, -2, 0, 0, 0, 0, 10, 0}, {1, -1, 2.5}} {
			if a, err := entries[i].Load(); err != nil || !slices.Equal(a.Dense(), want) {
				t.Errorf("%q: got %s = %v, %v", content, entries[i].Name, a.Dense(), err)
			}
		}
	}
}

func TestMistakes(t *testing.T) {
	for content, want := range map[string]string{
		"1 1:1\n1,2 1:1": "line 2: the label", "1 2:1 2:1": "rising order", "1 1:1 2:": "INDEX:VALUE",
		"1 1:nan": "finite", "1 999999999:1": "limit",
	} {
		if _, err := List(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", content, err, want)
		}
	}
	for _, table := range []string{"1\n2\n", "1,2\n3,4\n", "1 2\n", "2020 12:30\n1 2\n", "n time\n1 2:3\n"} {
		if Detect([]byte(table)) {
			t.Errorf("the table %q was taken for examples", table)
		}
	}
}

func FuzzList(f *testing.F) {
	f.Add("1 1:0.5 3:-2\n-1 qid:1 0:1\n")
	f.Fuzz(func(t *testing.T, content string) {
		Detect([]byte(content))
		entries, err := List(content)
		if err != nil {
			return
		}
		a, _ := entries[0].Load()
		if slices.ContainsFunc(a.Sparse.Columns, func(j int32) bool { return j < 0 || int(j) >= a.Shape[1] }) {
			t.Fatalf("got %+v", a.Sparse)
		}
	})
}
