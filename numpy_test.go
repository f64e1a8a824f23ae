package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// python returns an interpreter that has NumPy. Debian's may not be the first on the PATH.
func python(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(t.Context(), name, "-c", "import numpy").Run() == nil {
			return name
		}
	}
	t.Skip("needs Python with NumPy")
	return ""
}

// afterTheExample checks its x by the lasso's optimality conditions, then the multipliers
// of a denoising by x = b − Dᵀz/λ, and that a run carries on from them.
const afterTheExample = `
slope = A.T @ (b - A @ x)
assert x.shape == (100,) and 0 < np.count_nonzero(x) <= 40
assert abs(slope).max() < 2.01 and abs(slope[x != 0] - 2 * np.sign(x[x != 0])).max() < 0.01

import json
b = np.repeat(rng.normal(size=5), 8) + 0.1 * rng.normal(size=40)
np.save("b.npy", b)
def run(*more):
    words = ["saddle", "run", "formula", "--objective", "3*sum_squares(x - b)/2 + norm1(grad(x))", "--let", "b=b.npy", "--json"]
    return json.loads(subprocess.run(words + ["--method", "pdhg:tau=0.05", "--tol", "1e-9", *more], stdout=subprocess.PIPE).stdout)["runs"][0]
whole = run("--out", "whole.npz")
x, z = np.load("whole.npz")["x"], np.load("whole.npz")["z"].ravel()[:39]
assert abs(z).max() <= 1 + 1e-12 and abs(3 * (x - b) - np.diff(np.r_[0, z, 0])).max() < 1e-3
assert abs(sum(t["value"] for t in whole["terms"]) - whole["objective"]) < 1e-12
assert run("--init", "whole.npz")["iterations"] < whole["iterations"] / 5

short = run("--max-iter", "30", "--out", "short.npy")
x = np.load("short.npy")
assert abs(1.5 * sum((x - b)**2) + sum(abs(np.diff(x))) - short["objective"]) < 1e-12
`

func TestTheManualsNumPyExample(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile(filepath.Join("docs", "commands.md"))
	example := regexp.MustCompile("(?s)```python\n(.*?)```").FindSubmatch(page)
	if err != nil || example == nil || strings.Count(string(example[1]), "\n") > 10 {
		t.Fatalf("the manual has no example of at most ten lines: %v", err)
	}
	cmd := exec.CommandContext(t.Context(), python(t), "-c", string(example[1])+afterTheExample)
	cmd.Dir = t.TempDir()
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
