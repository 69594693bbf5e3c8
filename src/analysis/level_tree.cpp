#include "analysis/level_tree.hpp"

#include <algorithm>

namespace crewline {

std::array<Span, 2> LevelTree::halves(Span covered) {
  const Time middle = covered.begin + (covered.end - covered.begin) / 2;
  return {Span{covered.begin, middle}, Span{middle, covered.end}};
}

void LevelTree::add(int node, Span covered, Span span, Amount amount) {
  if (span.end <= covered.begin || covered.end <= span.begin) return;
  if (span.begin <= covered.begin && covered.end <= span.end) {
    nodes_[node].added += amount;
    nodes_[node].least += amount;
    return;
  }
  if (nodes_[node].children == 0) {
    nodes_[node].children = static_cast<int>(nodes_.size());
    nodes_.resize(nodes_.size() + 2);
  }
  const int first = nodes_[node].children;
  const auto [left, right] = halves(covered);
  add(first, left, span, amount);
  add(first + 1, right, span, amount);
  nodes_[node].least = nodes_[node].added + std::min(nodes_[first].least, nodes_[first + 1].least);
}

Time LevelTree::firstBelow(int node, Span covered, Span span, Amount amount) const {
  const Node& here = nodes_[node];
  const Time begin = std::max(covered.begin, span.begin);
  if (begin >= std::min(covered.end, span.end) || here.least >= amount) return span.end;
  if (here.children == 0) return begin;
  const auto [left, right] = halves(covered);
  const Time found = firstBelow(here.children, left, span, amount - here.added);
  return found < span.end ? found : firstBelow(here.children + 1, right, span, amount - here.added);
}

}  // namespace crewline
