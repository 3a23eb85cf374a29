// The C functions that solve load cases and sections.
#include <algorithm>

#include "c/handles.hpp"
#include "thrustline/buckling.hpp"

using namespace thrustline;
using namespace thrustline::c;

int thrustline_options_create(int theory, thrustline_options** options) {
  return catching([&] {
    auto& made = cleared("options", options);
    made = new thrustline_options{{.theory = named("theory", theory, Theory::exact)}};
  });
}

void thrustline_options_free(thrustline_options* options) { delete options; }

int thrustline_options_set(thrustline_options* options, int option, int value) {
  return catching([&] {
    Options& held = given("options", options).options;
    if (named<int>("option", option, THRUSTLINE_OPTION_CRACKED) == THRUSTLINE_OPTION_THREADS) {
      require(value >= 0, "threads", value, "give 0 or more");
      held.execution.threads = value;
      return;
    }
    const bool on = flag("value", value);
    if (option == THRUSTLINE_OPTION_CHECK_ACCURACY) held.check_accuracy = on;
    if (option == THRUSTLINE_OPTION_RIB_SHORTENING) held.rib_shortening = on;
    if (option == THRUSTLINE_OPTION_ALLOW_FAILURE) held.allow_unstable = on;
    if (option == THRUSTLINE_OPTION_CRACKED) options->cracked = on;
  });
}

int thrustline_options_set_cancel(thrustline_options* options, int (*cancelled)(void* data),
                                  void* data) {
  return catching([&] {
    Execution& execution = given("options", options).options.execution;
    execution.cancelled = nullptr;
    if (cancelled != nullptr) execution.cancelled = [=] { return cancelled(data) != 0; };
  });
}

int thrustline_state_rows(int theory) {
  return catching([&] { return state_rows(named("theory", theory, Theory::exact)); });
}

int thrustline_solve(const thrustline_model* model, const thrustline_loads* loads,
                     const thrustline_options* options, double* state, int64_t state_size) {
  return guarded([&] {
    return status_of(solve(model_of(model), batch_of("loads", loads), options_of(options),
                           view("state", state, state_size)));
  });
}

int thrustline_evaluate(const thrustline_model* model, const thrustline_loads* loads,
                        const thrustline_options* options, const double* state, int64_t state_size,
                        int effect, const double* stations, int64_t count, int side, double* values,
                        int64_t values_size) {
  return guarded([&] {
    require(state_size != 0, "state_size", 0, "give the state from thrustline_solve");
    evaluate(model_of(model), batch_of("loads", loads), options_of(options),
             view("state", state, state_size), named("effect", effect, Effect::eccentricity),
             view("stations", stations, count), named("side", side, Side::right),
             view("values", values, values_size));
  });
}

int thrustline_buckling(const thrustline_model* model, const thrustline_loads* loads,
                        const thrustline_loads* held, const thrustline_options* options,
                        double* factor, double* thrust, int* snap_through, const double* stations,
                        int64_t count, double* vertical, double* horizontal) {
  return guarded([&] {
    const thrustline_loads none;
    const Buckling found = buckling(model_of(model), one_case("loads", loads),
                                    one_case("held", held != nullptr ? held : &none),
                                    options_of(options), view("stations", stations, count));
    given("factor", factor) = found.factor;
    given("thrust", thrust) = found.thrust;
    given("snap_through", snap_through) = found.snap_through ? 1 : 0;
    std::ranges::copy(found.vertical, view("vertical", vertical, count).begin());
    std::ranges::copy(found.horizontal, view("horizontal", horizontal, count).begin());
  });
}

namespace {

template <class Pair>
std::vector<Pair> pairs(std::span<const double> first, std::span<const double> second) {
  std::vector<Pair> all(first.size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = {first[i], second[i]};
  return all;
}

}  // namespace

int thrustline_section_create(const double* widths, const double* heights, int64_t strips,
                              const double* depths, const double* areas, int64_t bars, double n,
                              int displaced_concrete, thrustline_section** section) {
  return guarded([&] {
    auto& made = cleared("section", section);
    made = new thrustline_section{
        Section(pairs<Strip>(view("widths", widths, strips), view("heights", heights, strips)),
                pairs<Bar>(view("depths", depths, bars), view("areas", areas, bars)), n,
                flag("displaced_concrete", displaced_concrete))};
  });
}

void thrustline_section_free(thrustline_section* section) { delete section; }

int thrustline_stresses(const thrustline_section* section, const thrustline_options* options,
                        const double* axial, const double* moment, int64_t cases, double* concrete,
                        double* neutral_axis, uint8_t* state, double* steel, int64_t steel_size) {
  return guarded([&] {
    const thrustline_options defaults;
    const thrustline_options& chosen = options != nullptr ? *options : defaults;
    const StressArrays results{view("concrete", concrete, cases), view("steel", steel, steel_size),
                               view("neutral_axis", neutral_axis, cases),
                               view("state", reinterpret_cast<SectionState*>(state), cases)};
    stresses(given("section", section).section, view("axial", axial, cases),
             view("moment", moment, cases), results,
             {chosen.cracked, chosen.options.allow_unstable}, chosen.options.execution);
  });
}
