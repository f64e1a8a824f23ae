// Package solve minimises f(x) + g(Ax) by preconditioned primal-dual methods.
//
// It implements Algorithms 1 and 2 of Liu, Xu and Yin, "Acceleration of
// primal-dual methods by preconditioning and simple subproblem procedures"
// (J. Sci. Comput. 86, 2021). From x = 0 and z = 0, each step is
//
//	x⁺ = argmin f(u) + ⟨u, Aᵀz⟩ + ½‖u − x‖²_M₁
//	z⁺ ≈ argmin g*(w) − ⟨w, A(2x⁺ − x)⟩ + ½‖w − z‖²_M₂
//
// where a [Preconditioner] chooses M₁ and M₂, and p rounds of an [Inner]
// iterator stand in for the second argmin.
//
// Any f, g and A run on one plain path. Where they are the grid operators and
// functions of packages linops and prox, fused kernels take the same steps.
// The caller steps a [Solver], which allocates nothing per step and gives the
// same iterates for any number of threads.
package solve
