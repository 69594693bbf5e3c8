#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engines/clause_learning/proof/model.hpp"
#include "engines/clause_learning/proof/proof.hpp"

namespace crewline::engine::clause_learning::proof {

/// Writes a proof in the DRCP format, in pieces, since the text is several times its size in
/// memory.
class DrcpWriter {
 public:
  DrcpWriter(const Model& model, const Proof& proof);

  /// Valid until the next call; empty after the last.
  std::string_view next();

 private:
  void writeStep(const Deduction& step);
  void writeInference(const Inference& inference, const Lit* premises);
  void appendNogood(const Deduction& step, Var except);
  void appendAtom(Lit lit);
  void appendNumber(std::int64_t number);
  void endLine();
  int define(Lit lit);

  const Model& model_;
  const Proof& proof_;
  std::vector<std::int64_t> ids_;  // By step that has been passed.
  std::int64_t nextId_;
  std::unordered_map<std::uint64_t, int> atoms_;
  int atomCount_ = 0;
  int assumption_ = 0;  // Its atom, if the proof has one.
  std::string line_;    // Its atoms are defined in `text_` before it joins them.
  std::string text_;
};

}  // namespace crewline::engine::clause_learning::proof
