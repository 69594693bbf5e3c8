#pragma once

#include <cstdint>

namespace crewline::engine::clause_learning {

/// An integer variable with a sign: `var ^ 1` is its negation, so an upper bound is the lower bound
/// of the negation and each rule is written once. A Boolean is a variable from 0 to 1.
using Var = std::int32_t;
using Value = std::int32_t;

/// Always 0.
constexpr Var kZero = 0;

/// var >= bound. Literals need no creating, so a long horizon costs nothing.
struct Lit {
  Var var = kZero;
  Value bound = 0;

  constexpr Lit operator~() const { return {var ^ 1, 1 - bound}; }
  bool operator==(const Lit&) const = default;
};

constexpr Lit kTrue{kZero, 0};
constexpr Lit kFalse = ~kTrue;

/// var + offset.
struct Term {
  Var var = kZero;
  Value offset = 0;

  constexpr Term operator-() const { return {var ^ 1, -offset}; }
  constexpr Term operator+(Value more) const { return {var, offset + more}; }
  constexpr Lit operator>=(Value bound) const { return {var, bound - offset}; }
  constexpr Lit operator<=(Value bound) const { return {var ^ 1, offset - bound}; }
  bool operator==(const Term&) const = default;
};

}  // namespace crewline::engine::clause_learning
