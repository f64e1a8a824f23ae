package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestHolesAndUntidyRows(t *testing.T) {
	const holes = "a,b,c\n1,5,\n2,NA,7\n3,6,8\n4,?,inf\n"
	for _, c := range []struct {
		content    string
		options    Options
		want, note string
	}{
		{holes, Options{Column: "a"}, "[1 2 3 4]", ""},
		{holes, Options{Column: "b", NaN: true}, "[5 NaN 6 NaN]", ""},
		{holes, Options{Column: "a", DropMissing: true}, "[3]", "(3 of 4) were dropped"},
		{holes, Options{NaN: true, Infinite: true}, "[1 5 NaN 2 NaN 7 3 6 8 4 NaN +Inf]", ""},
		{"1,\n,4\n5,6\n", Options{NaN: true}, "[1 NaN NaN 4 5 6]", ""},
		{"1\n-Inf\n", Options{Infinite: true}, "[1 -Inf]", ""},
		{"a;b\n1.234;\n0,5;1\n7;1\n", Options{Column: "a"}, "[1234 0.5 7]", "thousands"},
		{"\"unit\r\nprice\",b\r\n1,2\r\n3,4\r\n", Options{Column: "unit price"}, "[1 3]", ""},
		{"a,remark,b\n1,\"x\n\n# \"\"y\"\",\n5,6\",2\n3,z,4\n", Options{}, "[1 2 3 4]", "column 2"},
		{"Pipes of 5\"\na,b\n1,2\n# and of 6\"\n3,4\n", Options{}, "[1 2 3 4]", ""},
		{"part,a\npipe 5\",1\npipe 6\",2\n", Options{}, "[1 2]", "labels the rows"},
		{"town,a\nx,1\ny,2\nTotal,3\n,\n", Options{}, "[1 2 3]", `line 4, labelled "Total"`},
	} {
		got, err := Parse([]byte(c.content), c.options)
		if err != nil || fmt.Sprint(got.Values) != c.want || got.Rows*got.Cols != len(got.Values) || !strings.Contains(strings.Join(got.Notes, ""), c.note) {
			t.Errorf("%q, %+v: got %+v, %v", c.content, c.options, got, err)
		}
	}
	for options, missing := range map[Options]bool{{}: true, {Column: "b"}: true, {Infinite: true}: true, {NaN: true}: false} {
		if _, err := Parse([]byte(holes), options); err == nil || errors.Is(err, ErrMissing) != missing {
			t.Errorf("%+v: got %v", options, err)
		}
	}
	if _, err := Parse([]byte("\"a\nb\",c\n1,2\n3,\n"), Options{}); err == nil || !strings.Contains(err.Error(), "line 4,") {
		t.Errorf("got %v, want an error on line 4", err)
	}
}
