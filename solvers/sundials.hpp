#pragma once

#include <nvector/nvector_serial.h>
#include <sundials/sundials_context.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#include <algorithm>
#include <memory>
#include <new>
#include <span>
#include <type_traits>

// Owners of SUNDIALS objects.

namespace caudal::sundials {

template <class Handle>
using Owner = std::unique_ptr<std::remove_pointer_t<Handle>, void (*)(Handle)>;

template <class Handle>
Owner<Handle> own(Handle handle, std::type_identity_t<void (*)(Handle)> destroy) {
    if (handle == nullptr) {
        throw std::bad_alloc{};
    }
    return {handle, destroy};
}

inline std::span<double> values_of(N_Vector vector) {
    return {N_VGetArrayPointer(vector), static_cast<std::size_t>(N_VGetLength(vector))};
}

inline Owner<SUNContext> make_context() {
    SUNContext context = nullptr;
    SUNContext_Create({}, &context);
    return own(context, [](SUNContext each) { SUNContext_Free(&each); });
}

/// The unknowns of a small problem, with a dense linear solver for them.
struct DenseProblem {
    explicit DenseProblem(std::span<const double> start)
        : size{static_cast<sunindextype>(start.size())} {
        std::ranges::copy(start, values_of(unknowns.get()).begin());
    }

    sunindextype size;
    Owner<SUNContext> context = make_context();
    Owner<N_Vector> unknowns = own(N_VNew_Serial(size, context.get()), N_VDestroy);
    Owner<SUNMatrix> matrix = own(SUNDenseMatrix(size, size, context.get()), SUNMatDestroy);
    Owner<SUNLinearSolver> linear_solver =
        own(SUNLinSol_Dense(unknowns.get(), matrix.get(), context.get()),
            [](SUNLinearSolver each) { SUNLinSolFree(each); });
};

}  // namespace caudal::sundials
