#include "thrustline/analysis.hpp"

#include "common.hpp"
#include "thrustline/buckling.hpp"

namespace thrustline::bindings {
namespace {

// Values, case indices, and whether each is on the right side.
py::tuple arrays(const std::vector<Extreme>& extremes) {
  const auto count = std::ssize(extremes);
  py::array_t<double> value(count);
  py::array_t<std::int64_t> index(count);
  py::array_t<bool> right(count);
  for (py::ssize_t j = 0; j < count; ++j) {
    value.mutable_data()[j] = extremes[j].value;
    index.mutable_data()[j] = extremes[j].index;
    right.mutable_data()[j] = extremes[j].side == Side::right;
  }
  return py::make_tuple(value, index, right);
}

std::pair<Contiguous, Doubt> solve_batch(const Model& model, const Batch& batch,
                                         const Options& options) {
  Contiguous state = result_array(state_rows(options.theory), batch.cases());
  const std::span out(state.mutable_data(), state.size());
  return {state, unlocked([&] { return solve(model, batch, options, out); })};
}

Contiguous evaluate_batch(const Model& model, const Batch& batch, const Options& options,
                          const Contiguous& state, Effect effect, const Contiguous& stations,
                          Side side) {
  Contiguous values = result_array(batch.cases(), stations.size());
  const std::span out(values.mutable_data(), values.size());
  const std::span x(stations.data(), stations.size());
  const std::span saved(state.data(), state.size());
  unlocked([&] { evaluate(model, batch, options, saved, effect, x, side, out); });
  return values;
}

std::pair<py::list, Doubt> envelope_of(const Model& model, const Batch& batch,
                                       const Options& options, const Query& query) {
  const Envelope result = unlocked([&] { return envelope(model, batch, options, query); });
  py::list effects;
  for (const Extremes& extremes : result.effects) {
    effects.append(py::make_tuple(arrays(extremes.max), arrays(extremes.min)));
  }
  return {effects, result.doubt};
}

void bind_types(py::module_& module) {
  py::enum_<Theory>(module, "Theory")
      .value("elastic", Theory::elastic)
      .value("deflection", Theory::deflection)
      .value("exact", Theory::exact);
  py::enum_<Effect>(module, "Effect")
      .value("moment", Effect::moment)
      .value("axial", Effect::axial)
      .value("shear", Effect::shear)
      .value("deflection", Effect::deflection)
      .value("rotation", Effect::rotation)
      .value("horizontal_displacement", Effect::horizontal_displacement)
      .value("thrust", Effect::thrust)
      .value("left_reaction", Effect::left_reaction)
      .value("right_reaction", Effect::right_reaction)
      .value("concrete", Effect::concrete)
      .value("steel", Effect::steel)
      .value("eccentricity", Effect::eccentricity);
  py::enum_<Side>(module, "Side").value("left", Side::left).value("right", Side::right);
  py::enum_<Doubt::Kind>(module, "DoubtKind")
      .value("none", Doubt::Kind::none)
      .value("inaccurate", Doubt::Kind::inaccurate)
      .value("unstable", Doubt::Kind::unstable)
      .value("unchecked", Doubt::Kind::unchecked)
      .value("near_buckling", Doubt::Kind::near_buckling);
  py::class_<Doubt>(module, "Doubt")
      .def_readonly("kind", &Doubt::kind)
      .def_readonly("size", &Doubt::size)
      .def_readonly("index", &Doubt::index);
  py::class_<Options>(module, "Options")
      .def(py::init([](Theory theory, bool rib_shortening, bool check_accuracy, bool allow_unstable,
                       int threads) {
             return Options{theory, rib_shortening, check_accuracy, allow_unstable,
                            interruptible(threads)};
           }),
           py::arg("theory"), py::arg("rib_shortening"), py::arg("check_accuracy"),
           py::arg("allow_unstable"), py::arg("threads"));
  py::class_<Query>(module, "Query")
      .def(py::init<std::vector<double>, std::vector<Effect>, std::vector<Section>,
                    std::vector<Section>>(),
           py::arg("stations"), py::arg("effects"), py::arg("left_sections"),
           py::arg("right_sections"));
  py::class_<Buckling>(module, "Buckling")
      .def_readonly("factor", &Buckling::factor)
      .def_readonly("thrust", &Buckling::thrust)
      .def_readonly("snap_through", &Buckling::snap_through)
      .def_readonly("vertical", &Buckling::vertical)
      .def_readonly("horizontal", &Buckling::horizontal);
}

}  // namespace

void bind_analysis(py::module_& module) {
  bind_types(module);
  module.def("solve", &solve_batch, py::arg("model"), py::arg("batch"), py::arg("options"));
  module.def("evaluate", &evaluate_batch, py::arg("model"), py::arg("batch"), py::arg("options"),
             py::arg("state"), py::arg("effect"), py::arg("stations"), py::arg("side"));
  module.def("envelope", &envelope_of, py::arg("model"), py::arg("batch"), py::arg("options"),
             py::arg("query"));
  module.def(
      "buckling",
      [](const Model& model, const Batch& loads, const Batch& held, const Options& options,
         const std::vector<double>& stations) {
        return unlocked(
            [&] { return buckling(model, loads.loads, held.loads, options, stations); });
      },
      py::arg("model"), py::arg("loads"), py::arg("held"), py::arg("options"), py::arg("stations"));
}

}  // namespace thrustline::bindings
