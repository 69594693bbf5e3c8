#include "engines/clause_learning/proof/drcp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "engines/clause_learning/proof/flatzinc.hpp"

namespace crewline::engine::clause_learning::proof {

DrcpWriter::DrcpWriter(const Model& model, const Proof& proof)
    : model_(model), proof_(proof), nextId_(model.firstStep()) {}

std::string_view DrcpWriter::next() {
  constexpr std::size_t kPiece = 1 << 20;
  text_.clear();
  if (ids_.size() == proof_.steps.size()) return {};
  const bool assumes = proof_.bound != kNoCost;
  const Lit conclusion{kMakespan, assumes ? static_cast<Value>(proof_.bound) : 0};
  if (ids_.empty() && assumes) assumption_ = define(~conclusion);
  while (ids_.size() < proof_.steps.size()) {
    if (text_.size() >= kPiece) return text_;
    const Deduction& step = proof_.steps[ids_.size()];
    if (!step.inferences.empty()) writeStep(step);
    ids_.push_back(nextId_ - 1);
  }
  // The conclusion gets an atom of its own, so that the last two lines say what was proven.
  const std::string claim = assumes ? std::to_string(define(conclusion)) : "UNSAT";
  text_ += "c " + claim + '\n';
  return text_;
}

// The assumption needs no inference: it is a premise of every step.
void DrcpWriter::writeStep(const Deduction& step) {
  const std::int64_t first = nextId_;
  const Lit* premises = step.premises.data();
  for (const Inference& inference : step.inferences) {
    if (inference.source != kAssumption) writeInference(inference, premises);
    premises += inference.premiseCount;
  }
  const std::int64_t id = nextId_++;
  line_ += 'n';
  appendNumber(id);
  appendNogood(step, kZero);
  line_ += " 0";
  for (std::int64_t inference = first; inference < id; ++inference) appendNumber(inference);
  endLine();
}

void DrcpWriter::writeInference(const Inference& inference, const Lit* premises) {
  const auto [consequent, source, premiseCount] = inference;
  const int step = source - model_.firstStep();
  line_ += 'i';
  appendNumber(nextId_++);
  if (step >= 0) appendNogood(proof_.steps[step], consequent.var ^ 1);
  std::for_each_n(premises, premiseCount, [this](Lit lit) { appendAtom(lit); });
  line_ += " 0";
  if (consequent != kFalse) appendAtom(consequent);
  if (source == kDomain) {
    line_ += " l:initial_domain";
  } else {
    line_ += " c:";
    line_ += fmt::format_int(step >= 0 ? ids_[step] : source).c_str();
    line_ += step >= 0                            ? " l:nogood"
             : source >= model_.capacityNumber(0) ? " l:time_table"
                                                  : " l:linear_bounds";
  }
  endLine();
}

void DrcpWriter::appendNogood(const Deduction& step, Var except) {
  if (assumption_ != 0) appendNumber(assumption_);
  for (const Lit lit : step.nogood) {
    if (lit.var != except) appendAtom(lit);
  }
}

void DrcpWriter::appendAtom(Lit lit) {
  const auto [entry, fresh] = atoms_.try_emplace(std::bit_cast<std::uint64_t>(lit));
  if (fresh) entry->second = define(lit);
  appendNumber(entry->second);
}

void DrcpWriter::appendNumber(std::int64_t number) {
  const fmt::format_int digits(number);
  line_ += ' ';
  line_.append(digits.data(), digits.size());
}

void DrcpWriter::endLine() {
  text_ += line_;
  text_ += '\n';
  line_.clear();
}

int DrcpWriter::define(Lit lit) {
  const bool upper = (lit.var & 1) != 0;
  text_ += fmt::format("a {} [{} {} {}]\n", ++atomCount_, variableName(lit.var),
                       upper ? "<=" : ">=", upper ? -lit.bound : lit.bound);
  return atomCount_;
}

}  // namespace crewline::engine::clause_learning::proof
