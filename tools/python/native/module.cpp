#include "io/files/output_file.hpp"
#include "io/version.hpp"
#include "platform/machine.hpp"
#include "tools/python/native/support.hpp"

namespace caudal::python {
namespace {

void translate_exception(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const EditError& error) {
        set_input_error(Diagnostics{{error.code, error.what()}});
    } catch (const studies::UsageError& error) {
        set_input_error(Diagnostics{{Code::bad_study_value, error.what()}});
    } catch (const files::FileError& error) {
        PyErr_SetObject(PyExc_OSError, text_of(error.what()).ptr());
    }
}

void bind_all(nb::module_& module) {
    nb::set_leak_warnings(false);  // A worker may be stopped while it holds a batch.
    nb::register_exception_translator(translate_exception);
    module.attr("version") = version();
    module.def("core_count", platform::core_count);
    bind_network(module);
    bind_runs(module);
    bind_batches(module);
    bind_studies(module);
}

}  // namespace
}  // namespace caudal::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param): nanobind's signature.
    caudal::python::bind_all(module);
}
