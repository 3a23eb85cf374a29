// Threads that share a model, and the library's own threads. The thread sanitiser watches these.
#include <thread>

#include "fixtures.hpp"

namespace tests {
namespace {

TEST(threads_share_every_handle) {
  const Paper paper;
  const CTraffic traffic;
  const CQuery query({0, 150}, THRUSTLINE_EFFECT_MOMENT);
  OK(thrustline_traffic_set_lane(traffic, 600, -1));
  for (const int theory :
       {THRUSTLINE_THEORY_ELASTIC, THRUSTLINE_THEORY_DEFLECTION, THRUSTLINE_THEORY_EXACT}) {
    const COptions options(theory, 1);
    const auto work = [&](int own) {
      Values state = room_for(theory);
      CHECK(thrustline_solve(paper.model, paper.loads, options, state.data(), std::ssize(state)) >=
            0);
      CExtremes worst;
      CHECK(thrustline_worst_case(paper.model, paper.loads, traffic, options, query,
                                  &worst.handle) >= 0);
      thrustline_state_rows(own);
      const Values least = read(worst, THRUSTLINE_EFFECT_MOMENT, THRUSTLINE_BOUND_MIN, 2);
      CHECK(says(("theory = " + std::to_string(own)).c_str()));
      return Values{state[0], least[0], least[1]};
    };
    std::vector<Values> results(3);
    std::vector<std::thread> threads;
    threads.reserve(results.size());
    for (int k = 0; k < std::ssize(results); ++k)
      threads.emplace_back([&, k] { results[k] = work(10 + k); });
    for (std::thread& thread : threads) thread.join();
    CHECK(results == std::vector<Values>(3, work(9)));
  }
}

TEST(threads_change_no_digit) {
  const tl::Model model(paper_arch());
  const tl::Section section({{3, 7.5}}, {{0.5, 0.1}, {7, 0.1}});
  using enum tl::Effect;
  const tl::Query query{steps(450, 11),
                        {moment, shear, deflection, thrust, concrete, steel},
                        std::vector(11, section)};
  for (const tl::Theory theory : {tl::Theory::elastic, tl::Theory::deflection, tl::Theory::exact}) {
    const Values positions = steps(450, theory == tl::Theory::deflection ? 20'001 : 301);
    tl::Batch batch{{std::ssize(positions)}, paper_loads()};
    batch.loads.push_back({.value = 3e4, .start = tl::Number(positions)});
    const auto results = [&](int threads) {
      const tl::Options options{.theory = theory, .execution = {threads}};
      Values all(tl::state_rows(theory) * positions.size());
      tl::solve(model, batch, options, all);
      all.resize(3 * positions.size());
      for (const tl::Extremes& effect : tl::envelope(model, batch, options, query).effects) {
        for (const tl::Extreme& most : effect.max)
          all.insert(all.end(), {most.value, 1.0 * most.index});
        for (const tl::Extreme& most : effect.min)
          all.insert(all.end(), {most.value, 1.0 * most.index});
      }
      return all;
    };
    CHECK(results(4) == results(1));
  }
}

TEST(threads_agree_on_the_first_failure) {
  const tl::Section plain({{1, 1}});
  Values axial(300'000, 1.0), concrete = axial, neutral_axis = axial;
  std::vector<tl::SectionState> states(axial.size());
  axial[200'000] = axial[200'900] = axial[290'000] = -1;
  try {
    tl::stresses(plain, axial, Values{0.2}, {concrete, {}, neutral_axis, states}, {}, {4});
    CHECK(false);
  } catch (const tl::SectionError& error) {
    CHECK(error.index == 200'000);
  }
}

}  // namespace
}  // namespace tests
