#include <gtest/gtest.h>

#include "crewline/errors.hpp"
#include "support/agreement.hpp"
#include "support/mip_file.hpp"

namespace crewline::test {
namespace {

using engine::MipFormat;

TEST(TimeIndexed, HasTheOptimumOfEnumerationUnderEveryRule) {
  forEachSeed(150, [](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.tasks = 4;
    const Project project = randomProject(seed, features);
    const std::optional<Optimum> optimum = enumerate(project);
    const std::optional<double> solved =
        solveExported(project, seed % 2 == 0 ? MipFormat::Lp : MipFormat::Mps, Integrality::Kept);
    ASSERT_EQ(solved.has_value(), optimum.has_value()) << projectText(project);
    if (optimum) {
      EXPECT_NEAR(*solved, static_cast<double>(optimum->objective), 1e-5) << projectText(project);
    }
  });
}

TEST(TimeIndexed, KeepsIdsInsideTheirComments) {
  const Project project{.tasks = {{"a\nEnd\nENDATA \xC3\xA9", {{constant(3)}}}}};
  EXPECT_EQ(solveExported(project, MipFormat::Lp, Integrality::Kept), 3);
  EXPECT_EQ(solveExported(project, MipFormat::Mps, Integrality::Kept), 3);
}

TEST(TimeIndexed, WritesAnEmptyProject) {
  EXPECT_EQ(solveExported({}, MipFormat::Mps, Integrality::Kept), 0);
}

TEST(TimeIndexed, RefusesAHugeModel) {
  const Project project{.tasks = {{"long", {{constant(900'000'000)}}}, {"short", {{constant(1)}}}}};
  EXPECT_THROW(engine::timeIndexedModel(project, MipFormat::Lp), UnsupportedError);
}

}  // namespace
}  // namespace crewline::test
