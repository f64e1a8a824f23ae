package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestEncodingsMatchLLVM(t *testing.T) {
	if _, err := exec.LookPath("llvm-mc"); err != nil && os.Getenv("SADDLE_TEST_ALL") == "" {
		t.Skip("llvm-mc is not installed")
	}
	assembly, err := os.ReadFile("../vector_arm64.s")
	if err != nil {
		t.Fatal(err)
	}
	words := regexp.MustCompile(`WORD \$0x(\w+) // (.*)`).FindAllSubmatch(assembly, -1)
	var source strings.Builder
	for _, w := range words {
		fmt.Fprintf(&source, "%s\n", w[2])
	}
	command := exec.Command("llvm-mc", "-triple=aarch64", "-show-encoding")
	command.Stdin = strings.NewReader(source.String())
	out, err := command.Output()
	theirs := regexp.MustCompile(`\[0x(..),0x(..),0x(..),0x(..)\]`).FindAllSubmatch(out, -1)
	if err != nil || len(theirs) != len(words) || len(words) == 0 {
		t.Fatalf("llvm-mc encoded %d of %d instructions: %v", len(theirs), len(words), err)
	}
	for i, b := range theirs {
		if want := fmt.Sprintf("%s%s%s%s", b[4], b[3], b[2], b[1]); string(words[i][1]) != want {
			t.Errorf("%s is %s, want %s", words[i][2], words[i][1], want)
		}
	}
}
