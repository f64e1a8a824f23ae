// Package paper repeats the experiments of Liu, Xu and Yin, "Acceleration of
// primal-dual methods by preconditioning and simple subproblem procedures"
// (J. Sci. Comput. 86, 2021), and sets the results beside the published ones.
package paper

// Experiment is one of the paper's tables, or its figure.
type Experiment struct {
	Problem string // its name in the suite "paper", which gives its tolerance and its generated input

	title   string
	files   []string       // the paper's inputs; none if the program generates them
	optimum float64        // on those inputs
	figure  bool           // the paper draws curves, and gives no counts
	entries []publishedRow // PDHG first
}

// publishedRow is a row as published. One with no iterations did not converge there.
type publishedRow struct {
	method     string
	iterations int
	seconds    float64
	slow       bool // takes minutes
	certify    bool // also run to its own certificate, even without Options.Full
}

// Experiments returns the experiments in the paper's order.
func Experiments() []Experiment {
	return []Experiment{{
		Problem: "tvl1", title: "TV-L1 denoising",
		files: []string{"man-noisy.png"}, optimum: 88047.7764705882,
		entries: []publishedRow{
			{method: "pdhg:tau=0.01", iterations: 2990, seconds: 114.2576},
			{method: "diagonal", iterations: 8856, seconds: 329.7890},
			{method: "admm:inner=exact,tau=0.1", iterations: 963, seconds: 5706.2837, slow: true},
			{method: "admm:inner=bcd,tau=0.01,p=1", iterations: 541, seconds: 26.2704, certify: true},
		},
	}, {
		Problem: "graphcut", title: "Graph cut",
		files: []string{"flowers.png"}, optimum: -80352.5545743159,
		entries: []publishedRow{
			{method: "pdhg:tau=1", iterations: 5529, seconds: 140.5777},
			{method: "diagonal", iterations: 3571, seconds: 104.5392},
			{method: "admm:inner=exact,tau=10", iterations: 282, seconds: 938.3787, slow: true},
			{method: "admm:inner=bcd,tau=10,p=2", iterations: 411, seconds: 14.9663, certify: true},
		},
	}, {
		Problem: "emd", title: "Earth mover's distance", figure: true,
		files: []string{"cat-a.png", "cat-b.png"}, optimum: 0.6717834,
		entries: []publishedRow{
			{method: "pdhg:tau=3e-6"},
			{method: "admm:inner=bcd,tau=3e-6,p=2"},
		},
	}, {
		Problem: "ct", title: "CT reconstruction", optimum: 1586.98499254,
		entries: []publishedRow{
			{method: "pdhg:tau=0.001", iterations: 364366, seconds: 3663.0348, slow: true},
			{method: "diagonal", iterations: 70783, seconds: 713.9865, slow: true},
			{method: "admm:inner=exact,tau=0.01", slow: true},
			{method: "admm:inner=fista,tau=0.001,p=1", slow: true},
			{method: "admm:inner=fista,tau=0.001,p=2", slow: true},
			{method: "admm:inner=fista,tau=0.001,p=3", slow: true},
			{method: "admm:inner=fista,tau=0.01,p=100", slow: true},
			{method: "ct-block:inner=bcd,tau=0.01,p=2", iterations: 587, seconds: 7.5365},
			{method: "ct-diagonal:inner=bcd,tau=0.01,p=2", iterations: 858, seconds: 10.3517},
		},
	}}
}
