#include "common.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace thrustline::bindings;
  module.doc() = "The C++ core. Private: use the functions of the thrustline package.";
  module.def("instruction_set", &thrustline::instruction_set);
  module.attr("compiler") = THRUSTLINE_COMPILER;
  module.attr("version") = thrustline::version();
  bind_arrays(module);
  bind_errors(module);
  bind_model(module);
  bind_section(module);
  bind_analysis(module);
  bind_search(module);
  bind_derivative(module);
}
