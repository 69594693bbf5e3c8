#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace crewline::engine {

/// A minimisation problem over whole numbers from 0, with whole coefficients, to be written out.
struct MipText {
  struct Variable {
    std::string name;
    std::int64_t cost = 0;
    std::int64_t most = 1;
  };
  struct Entry {
    int variable = 0;
    std::int64_t value = 0;
  };
  enum class Sense : std::uint8_t { AtMost, Exactly, AtLeast };
  struct Row {
    std::string name;
    Sense sense = Sense::AtMost;
    std::int64_t side = 0;
    std::vector<Entry> entries;  ///< Each variable at most once.
  };

  std::vector<std::string> comments;  ///< Lines of printable ASCII.
  std::vector<Variable> variables;    ///< Never empty.
  std::vector<Row> rows;

  /// In the CPLEX LP format.
  [[nodiscard]] std::string lp() const;
  /// In the free MPS format.
  [[nodiscard]] std::string mps() const;
};

}  // namespace crewline::engine
