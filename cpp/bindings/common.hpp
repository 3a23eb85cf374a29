// What every binding shares.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "thrustline/errors.hpp"
#include "thrustline/execution.hpp"

namespace thrustline::bindings {

namespace py = pybind11;

using Contiguous = py::array_t<double, py::array::c_style | py::array::forcecast>;

// Uninitialised.
Contiguous result_array(py::ssize_t rows, py::ssize_t columns);

// For a call made without the interpreter lock. Ctrl-C leaves its exception set and cancels.
inline Execution interruptible(int threads) {
  return {threads, [] {
            const py::gil_scoped_acquire lock;
            return PyErr_CheckSignals() != 0;
          }};
}

template <class Work>
auto unlocked(Work work) {
  const py::gil_scoped_release release;
  return work();
}

// (reverse, the x of the axles if the vehicle is present, which are dropped, the lane's patches)
py::tuple to_tuple(const Placing& placing);

void bind_arrays(py::module_& module);
void bind_errors(py::module_& module);
void bind_model(py::module_& module);
void bind_section(py::module_& module);
void bind_analysis(py::module_& module);
void bind_search(py::module_& module);
void bind_derivative(py::module_& module);

}  // namespace thrustline::bindings
