// Freudenthal's 450 ft arch under a truck, from C++. Units are lb and ft.
#include <cstdio>
#include <thrustline/thrustline.hpp>
#include <vector>

namespace tl = thrustline;

static void show(const char* name, double value) { std::printf("%s %.17g\n", name, value); }

int main() {
  const tl::Model model(
      {.axis = {.span = 450, .rise = 50},
       .rib = {.modulus = 5e8, .area = 22.5, .inertia = 100, .law = tl::Law::freudenthal}});
  const std::vector<tl::Load> permanent{
      {.kind = tl::LoadKind::patch, .value = 4950, .start = 0, .end = 450},
      {.kind = tl::LoadKind::strain, .value = -348e-6}};
  const std::vector<double> stations{0, 112.5};

  for (const tl::Theory theory : {tl::Theory::elastic, tl::Theory::deflection, tl::Theory::exact}) {
    const tl::Batch batch{.loads = permanent};
    const tl::Options options{.theory = theory};
    std::vector<double> state(tl::state_rows(theory));
    std::vector<double> moments(stations.size());
    const tl::Doubt doubt = tl::solve(model, batch, options, state);
    tl::evaluate(model, batch, options, state, tl::Effect::moment, stations, tl::Side::left,
                 moments);
    show("doubtful", doubt.kind != tl::Doubt::Kind::none ? 1 : 0);
    show("thrust", state[0]);
    show("moment", moments[1]);
  }

  const tl::Options options{.theory = tl::Theory::exact};
  const tl::Query query{stations, {tl::Effect::moment}};
  const std::vector<double> weights{8e3, 32e3, 32e3};
  std::vector<double> positions;
  for (int x = 0; x <= 478; ++x) positions.push_back(x);
  tl::Batch crossing{{std::ssize(positions)}, permanent};
  for (int axle = 0; axle < 3; ++axle) {
    crossing.loads.push_back(
        {.value = weights[axle], .start = tl::Number(positions), .offset = 14.0 * axle});
  }
  const tl::Extreme least = tl::envelope(model, crossing, options, query).effects[0].min[0];
  show("envelope", least.value);
  show("position", positions[least.index]);

  const tl::Traffic traffic{.weights = weights, .spacings = {{14, 14}, {14, 14}}, .lane = 600};
  const tl::Worst worst =
      tl::worst_case(model, permanent, traffic, {}, options, query).effects[0].min[0];
  show("worst", worst.value);
  show("axle", worst.placing.axles[0]);

  show("factor", tl::buckling(model, permanent, {}, options).factor);

  const tl::Section section({{3, 7.5}}, {{0.5, 0.2}, {7, 0.2}});
  const double axial = 2.7e6;
  double concrete = 0;
  double steel[2] = {};
  double neutral_axis = 0;
  tl::SectionState cracking{};
  tl::stresses(section, {&axial, 1}, {&worst.value, 1},
               {{&concrete, 1}, steel, {&neutral_axis, 1}, {&cracking, 1}});
  show("concrete", concrete);
  show("steel", steel[0]);

  try {
    crossing.loads[0].value = 1e5;
    tl::envelope(model, crossing, options, query);
  } catch (const tl::InstabilityError& error) {
    show("limit", error.limit);
    std::puts(error.what());
  }
}
