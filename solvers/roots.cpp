#include "solvers/roots.hpp"

#include <kinsol/kinsol.h>

#include "solvers/sundials.hpp"

namespace caudal {

bool find_root(const Residuals& residuals, std::span<double> x, double typical, double tolerance) {
    using namespace sundials;
    const DenseProblem problem{x};
    N_Vector unknowns = problem.unknowns.get();
    const auto x_scale = own(N_VClone(unknowns), N_VDestroy);
    const auto residual_scale = own(N_VClone(unknowns), N_VDestroy);
    N_VConst(1.0 / typical, x_scale.get());
    N_VConst(1.0, residual_scale.get());

    const auto owner = own(KINCreate(problem.context.get()), [](void* each) { KINFree(&each); });
    void* solver = owner.get();
    const auto evaluate = [](N_Vector at, N_Vector result, void* function) {
        (*static_cast<const Residuals*>(function))(values_of(at), values_of(result));
        return 0;
    };
#if SUNDIALS_VERSION_MAJOR < 7
    KINSetErrFile(solver, nullptr);
#else
    SUNContext_ClearErrHandlers(problem.context.get());
#endif
    KINInit(solver, evaluate, unknowns);
    KINSetUserData(solver, const_cast<Residuals*>(&residuals));
    KINSetLinearSolver(solver, problem.linear_solver.get(), problem.matrix.get());
    KINSetMaxSetupCalls(solver, 1);
    KINSetFuncNormTol(solver, tolerance);
    KINSetScaledStepTol(solver, 1e-15);
    KINSetMaxNewtonStep(solver, 1e3);
    const int outcome =
        KINSol(solver, unknowns, KIN_LINESEARCH, x_scale.get(), residual_scale.get());
    std::ranges::copy(values_of(unknowns), x.begin());
    return outcome == KIN_SUCCESS || outcome == KIN_INITIAL_GUESS_OK;
}

}  // namespace caudal
