// Package solve minimises f(x) + g(Ax) by preconditioned primal-dual methods.
//
// It implements Algorithms 1 and 2 of Liu, Xu and Yin, "Acceleration of
// primal-dual methods by preconditioning and simple subproblem procedures"
// (J. Sci. Comput. 86, 2021). Each step is
//
//	x⁺ = argmin f(u) + ⟨u, Aᵀz⟩ + ½‖u − x‖²_M₁
//	z⁺ ≈ argmin g*(w) − ⟨w, A(2x⁺ − x)⟩ + ½‖w − z‖²_M₂
//
// where a [Preconditioner] chooses M₁ and M₂, and p rounds of an [Inner]
// iterator stand in for the second argmin.
//
// A problem is turned once into f(x) + Σ gₖ(Aₖx). The default method, τ and the
// certificate are chosen from what each term offers through the optional interfaces
// of packages prox and linops; [Explain] says how. The caller steps a [Solver], which
// allocates nothing per step and gives the same iterates for any number of threads.
package solve
