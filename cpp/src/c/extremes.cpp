// The C functions for envelopes and for the worst traffic.
#include <algorithm>
#include <utility>

#include "c/handles.hpp"

using namespace thrustline;
using namespace thrustline::c;

namespace {

// The extremes of one effect, from an Envelope or a WorstCase.
template <class Result>
const auto& bound_of(const thrustline_extremes& extremes, const Result& result, int effect,
                     int bound) {
  const auto found =
      std::ranges::find(extremes.effects, named("effect", effect, Effect::eccentricity));
  require(found != extremes.effects.end(), "effect", effect, "give one that the query held");
  const auto& both = result.effects[found - extremes.effects.begin()];
  return named<int>("bound", bound, THRUSTLINE_BOUND_MIN) == THRUSTLINE_BOUND_MAX ? both.max
                                                                                  : both.min;
}

std::int64_t case_of(const Extreme& extreme) { return extreme.index; }
std::int64_t case_of(const Worst& /*worst*/) { return -1; }

// Only stresses asked for alone can leave the concrete uncracked.
const Query& query_of(const thrustline_query* query, const thrustline_options* options) {
  const Query& held = given("query", query).query;
  require(!held.effects.empty(), "The query has no effect; add one or more.");
  require(given("options", options).cracked || held.left_sections.empty(),
          "The stresses of a query are those of cracked sections; set THRUSTLINE_OPTION_CRACKED.");
  return held;
}

}  // namespace

int thrustline_query_create(const double* stations, int64_t count, thrustline_query** query) {
  return catching([&] {
    auto& made = cleared("query", query);
    made = new thrustline_query{{copy("stations", stations, count), {}}};
  });
}

void thrustline_query_free(thrustline_query* query) { delete query; }

int thrustline_query_add_effect(thrustline_query* query, int effect) {
  return catching([&] {
    std::vector<Effect>& effects = given("query", query).query.effects;
    const Effect added = named("effect", effect, Effect::eccentricity);
    if (std::ranges::find(effects, added) == effects.end()) effects.push_back(added);
  });
}

int thrustline_query_set_sections(thrustline_query* query, int side,
                                  thrustline_section* const* sections, int64_t count) {
  return catching([&] {
    Query& held = given("query", query).query;
    const std::span handles = view("sections", sections, count);
    if (count != 1) require_entries("sections", handles.size(), held.stations.size());
    std::vector<Section> all;
    all.reserve(held.stations.size());
    for (std::size_t j = 0; j < held.stations.size(); ++j) {
      all.push_back(given("An entry of sections", handles[count == 1 ? 0 : j]).section);
    }
    const bool left = named("side", side, Side::right) == Side::left;
    (left ? held.left_sections : held.right_sections) = std::move(all);
  });
}

int thrustline_envelope(const thrustline_model* model, const thrustline_loads* loads,
                        const thrustline_options* options, const thrustline_query* query,
                        thrustline_extremes** extremes) {
  return guarded([&] {
    auto& made = cleared("extremes", extremes);
    const Query& asked = query_of(query, options);
    Envelope found =
        envelope(model_of(model), batch_of("loads", loads), options_of(options), asked);
    const int status = status_of(found.doubt);
    made = new thrustline_extremes{asked.effects, std::move(found), {}};
    return status;
  });
}

void thrustline_extremes_free(thrustline_extremes* extremes) { delete extremes; }

int thrustline_extremes_read(const thrustline_extremes* extremes, int effect, int bound,
                             double* values, int64_t* cases, int* sides, int64_t count) {
  return catching([&] {
    const thrustline_extremes& held = given("extremes", extremes);
    const auto write = [&](const auto& result) {
      const auto& list = bound_of(held, result, effect, bound);
      require_entries("values", view("values", values, count).size(), list.size());
      for (std::size_t j = 0; j < list.size(); ++j) {
        values[j] = list[j].value;
        if (cases != nullptr) cases[j] = case_of(list[j]);
        if (sides != nullptr) sides[j] = static_cast<int>(list[j].side);
      }
    };
    held.worst.effects.empty() ? write(held.envelope) : write(held.worst);
  });
}

int thrustline_traffic_create(thrustline_traffic** traffic) {
  return catching([&] {
    auto& made = cleared("traffic", traffic);
    made = new thrustline_traffic{};
  });
}

void thrustline_traffic_free(thrustline_traffic* traffic) { delete traffic; }

int thrustline_traffic_set_axles(thrustline_traffic* traffic, const double* weights,
                                 const double* spacings, const double* greatest, int64_t axles) {
  return guarded([&] {
    Traffic& held = given("traffic", traffic).traffic;
    std::vector<double> loads = copy("weights", weights, axles);
    const std::span least = view("spacings", spacings, std::max<std::int64_t>(axles - 1, 0));
    std::vector<Interval> gaps(least.size());
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      gaps[i] = {least[i], greatest != nullptr ? maybe_infinite(greatest[i]) : least[i]};
    }
    held.weights = std::move(loads);
    held.spacings = std::move(gaps);
  });
}

int thrustline_traffic_add_trail(thrustline_traffic* traffic, double intensity, double start,
                                 double end) {
  return guarded([&] {
    given("traffic", traffic).traffic.trails.push_back({intensity, {start, maybe_infinite(end)}});
  });
}

int thrustline_traffic_set_lane(thrustline_traffic* traffic, double intensity, double clearance) {
  return catching([&] {
    Traffic& held = given("traffic", traffic).traffic;
    held.lane = intensity;
    held.clearance = clearance;
  });
}

int thrustline_traffic_set_rules(thrustline_traffic* traffic, int both_directions,
                                 int drop_relieving) {
  return catching([&] {
    Traffic& held = given("traffic", traffic).traffic;
    const bool both = flag("both_directions", both_directions);
    held.drop_relieving = flag("drop_relieving", drop_relieving);
    held.both_directions = both;
  });
}

int thrustline_traffic_set_bearings(thrustline_traffic* traffic, const double* x, int64_t count) {
  return catching([&] { given("traffic", traffic).deck.bearings = copy("x", x, count); });
}

int thrustline_traffic_set_fill(thrustline_traffic* traffic, const double* widths, int64_t count) {
  return catching([&] { given("traffic", traffic).deck.widths = copy("widths", widths, count); });
}

int thrustline_worst_case(const thrustline_model* model, const thrustline_loads* permanent,
                          const thrustline_traffic* traffic, const thrustline_options* options,
                          const thrustline_query* query, thrustline_extremes** extremes) {
  return guarded([&] {
    auto& made = cleared("extremes", extremes);
    const Query& asked = query_of(query, options);
    const thrustline_traffic& moving = given("traffic", traffic);
    WorstCase found = worst_case(model_of(model), one_case("permanent", permanent), moving.traffic,
                                 moving.deck, options_of(options), asked);
    const int status = status_of(found.doubt, &found.doubted);
    made = new thrustline_extremes{asked.effects, {}, std::move(found)};
    return status;
  });
}

int thrustline_worst_buckling(const thrustline_model* model, const thrustline_loads* permanent,
                              const thrustline_traffic* traffic, const thrustline_options* options,
                              int hold_permanent, double* factor, thrustline_placing** placing) {
  return guarded([&] {
    auto& made = cleared("placing", placing);
    double& lowest = given("factor", factor);
    const thrustline_traffic& moving = given("traffic", traffic);
    Worst found =
        worst_buckling(model_of(model), one_case("permanent", permanent), moving.traffic,
                       moving.deck, options_of(options), flag("hold_permanent", hold_permanent));
    lowest = found.value;
    made = new thrustline_placing{std::move(found.placing)};
  });
}

int thrustline_extremes_placing(const thrustline_extremes* extremes, int effect, int bound,
                                int64_t station, thrustline_placing** placing) {
  return catching([&] {
    auto& made = cleared("placing", placing);
    const thrustline_extremes& held = given("extremes", extremes);
    require(!held.worst.effects.empty(), "An envelope has no placings; read its governing cases.");
    made = new thrustline_placing{
        entry("station", bound_of(held, held.worst, effect, bound), station).placing};
  });
}

void thrustline_placing_free(thrustline_placing* placing) { delete placing; }

int thrustline_placing_count(const thrustline_placing* placing, int64_t* axles, int64_t* patches,
                             int* reverse) {
  return catching([&] {
    const Placing& held = given("placing", placing).placing;
    given("axles", axles) = std::ssize(held.axles);
    given("patches", patches) = std::ssize(held.patches);
    given("reverse", reverse) = held.reverse ? 1 : 0;
  });
}

int thrustline_placing_axles(const thrustline_placing* placing, double* x, int* dropped,
                             int64_t count) {
  return catching([&] {
    const Placing& held = given("placing", placing).placing;
    require_entries("x", view("x", x, count).size(), held.axles.size());
    const std::span off = view("dropped", dropped, count);
    for (std::size_t i = 0; i < off.size(); ++i) {
      x[i] = held.axles[i];
      off[i] = i < held.dropped.size() && held.dropped[i] ? 1 : 0;
    }
  });
}

int thrustline_placing_patches(const thrustline_placing* placing, double* starts, double* ends,
                               int64_t count) {
  return catching([&] {
    const Placing& held = given("placing", placing).placing;
    require_entries("starts", view("starts", starts, count).size(), held.patches.size());
    const std::span last = view("ends", ends, count);
    for (std::size_t i = 0; i < last.size(); ++i) {
      starts[i] = held.patches[i].start;
      last[i] = held.patches[i].end;
    }
  });
}
