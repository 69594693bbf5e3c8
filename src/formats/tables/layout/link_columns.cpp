#include "formats/tables/layout/link_columns.hpp"

#include <set>
#include <unordered_map>

#include "crewline/errors.hpp"
#include "formats/tables/cells/link_parser.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/layout/roles.hpp"

namespace crewline::formats::tables {
namespace {

/// What a column is if it is read as links to the rows of another.
struct LinkFit {
  const ColumnFacts* facts = nullptr;
  int linked = 0;  // Cells with a link,
  int failed = 0;  // with something else,
  int empty = 0;   // and with nothing.
  int backward = 0;
  int forward = 0;
  int own = 0;       // Links of a row to itself,
  int nested = 0;    // and to a row whose outline number begins its own.
  bool bare = true;  // Single numbers only, which may as well be amounts.

  [[nodiscard]] bool named() const { return facts->column->field.has_value(); }
  [[nodiscard]] bool hinted() const {
    const Column& column = *facts->column;
    return named() || hints(column, Hint::Predecessors) || hints(column, Hint::Successors);
  }
  [[nodiscard]] bool plausible() const {
    if (linked == 0 || 5 * own > linked + 1) return false;
    if (hinted()) return failed <= linked;
    if (bare)
      return failed == 0 && own == 0 && empty > 0 && (backward == 0 || forward == 0) &&
             !hints(*facts->column, Hint::Other) && !hints(*facts->column, Hint::Duration);
    return 5 * failed <= linked && (own == 0 || linked > 8);
  }
  [[nodiscard]] int merit() const {
    return plausible() ? (linked - failed + 1) * (hinted() ? 4 : bare ? 1 : 2) : 0;
  }
};

class LinkFinder {
 public:
  LinkFinder(const TableFacts& table, std::vector<Doubt>& doubts)
      : table_(table), doubts_(doubts) {}

  void run() {
    const ColumnFacts* best = nullptr;
    std::vector<LinkFit> fits;
    int most = 0;
    for (const ColumnFacts* ids : idCandidates()) {
      std::vector<LinkFit> found = fitsTo(*ids);
      int merit = 0;
      for (const LinkFit& fit : found) merit = std::max(merit, fit.merit());
      // Links under a known heading that the known ids resolve leave nothing to find.
      const bool settled = std::ranges::any_of(found, [](const LinkFit& fit) {
        return fit.named() && fit.linked > 0 && fit.failed == 0;
      });
      if (merit > most) {
        most = merit;
        best = ids;
        fits = std::move(found);
      }
      if (settled && best == ids) break;
    }
    if (best != nullptr && takeAll(fits) && !best->column->field) takeIds(*best);
    for (const ColumnFacts* other :
         table_.free([](const ColumnFacts& one) { return !one.holds({CellKind::Date}); })) {
      const bool before = hints(*other->column, Hint::Predecessors);
      if (!before && !hints(*other->column, Hint::Successors)) continue;
      const bool doubted = std::ranges::count(doubts_, other->column, &Doubt::column) > 0;
      // They may count the rows; if not, reading them says which task is unknown.
      if (!doubted && !hasLinks() && before && !hints(*other->column, Hint::Other))
        other->take(Field::Predecessors);
    }
  }

 private:
  [[nodiscard]] bool hasLinks() const {
    return table_.with(Field::Predecessors) != nullptr || table_.with(Field::Successors) != nullptr;
  }

  [[nodiscard]] std::vector<const ColumnFacts*> idCandidates() const {
    constexpr std::size_t kMostCandidates = 6;
    std::vector<const ColumnFacts*> found = table_.free([this](const ColumnFacts& one) {
      return 10 * one.filled >= 8 * table_.rows() && 2 * one.distinct > one.filled &&
             !one.holds({CellKind::Date, CellKind::Length});
    });
    std::ranges::stable_sort(found, {}, [](const ColumnFacts* one) {
      return std::pair(one->filled - one->distinct, !one->countsUp());
    });
    if (found.size() > kMostCandidates) found.resize(kMostCandidates);
    const ColumnFacts* id = table_.with(Field::Id);
    if (id != nullptr && id->column->basis == Column::ByUser) found.clear();
    for (const Field field : {Field::Outline, Field::Name, Field::Id}) {
      if (const ColumnFacts* known = table_.with(field)) found.insert(found.begin(), known);
    }
    return found;
  }

  [[nodiscard]] std::vector<LinkFit> fitsTo(const ColumnFacts& ids) const {
    NameIndex names;
    std::unordered_map<std::string_view, int> firstRows;
    for (int row = 0; row < table_.rows(); ++row) {
      const Cell* cell = ids.cells[row];
      if (cell != nullptr && firstRows.emplace(cell->text, row).second)
        names.addId(cell->text, row);
    }
    std::vector<LinkFit> fits;
    for (const ColumnFacts& other : table_.columns) {
      const bool named =
          other.column->field == Field::Predecessors || other.column->field == Field::Successors;
      if (&other != &ids &&
          (named || (other.isFree() && !other.holds({CellKind::Length, CellKind::Percent}))))
        fits.push_back(fitOf(other, ids, names));
    }
    return fits;
  }

  [[nodiscard]] LinkFit fitOf(const ColumnFacts& other, const ColumnFacts& ids,
                              const NameIndex& names) const {
    LinkFit fit{&other};
    const LinkStyle style{.idHeading = ids.column->key, .suggests = false};
    for (int row = 0; row < table_.rows() && fit.failed <= fit.linked + 3; ++row) {
      const Cell* cell = other.cells[row];
      std::vector<TypedLink> links;
      try {
        if (cell != nullptr)
          links = linksIn({&table_.sheet, 0, other.column, cell}, names, {}, style);
      } catch (const InputError&) {
        ++fit.failed;
        continue;
      }
      ++(links.empty() ? fit.empty : fit.linked);
      if (!links.empty()) fit.bare = fit.bare && links.size() == 1 && roughNumber(cell->text);
      const std::string_view id =
          ids.cells[row] == nullptr ? std::string_view() : ids.cells[row]->text;
      for (const TypedLink& link : links) {
        const std::string& named = ids.cells[link.from]->text;
        ++(named == id ? fit.own : link.from < row ? fit.backward : fit.forward);
        if (id.starts_with(named + ".")) ++fit.nested;
      }
    }
    return fit;
  }

  /// Says whether the table then has links.
  bool takeAll(std::vector<LinkFit> fits) {
    std::erase_if(fits, [](const LinkFit& fit) { return !fit.plausible(); });
    for (const LinkFit& fit : fits) {
      const bool first = !hasLinks() || !fit.facts->column->heading.empty();
      if (!fit.named() && (!fit.bare || fit.hinted()) && (first || !takeAsFurther(fit))) take(fit);
    }
    std::erase_if(fits,
                  [](const LinkFit& fit) { return fit.named() || !fit.bare || fit.hinted(); });
    if (!hasLinks() && !fits.empty() && isOnlyReading(fits)) take(fits.front());
    for (const LinkFit& fit : fits) {
      if (!fit.named() && !takeAsFurther(fit))
        doubts_.push_back(doubtAbout(*fit.facts, "links", {Field::Predecessors, Field::Ignored}));
    }
    return hasLinks();
  }

  /// Whether the first of some columns of bare numbers can be nothing but links.
  [[nodiscard]] bool isOnlyReading(const std::vector<LinkFit>& fits) const {
    const ColumnFacts& first = *fits.front().facts;
    for (std::size_t at = 1; at < fits.size(); ++at) {
      if (fits[at].facts != fits[at - 1].facts + 1 ||
          !fits[at].facts->liesWithin(*fits[at - 1].facts))
        return false;
    }
    // Amounts stand wherever a crew does, and durations in every row.
    const auto isCrew = [&](const ColumnFacts& one) {
      return one.holds({CellKind::Text}) && one.filled < table_.rows() && one.liesWithin(first) &&
             first.liesWithin(one);
    };
    constexpr int kTooManyForChance = 6;
    return std::ranges::none_of(table_.columns, isCrew) &&
           (first.filled < table_.rows() || fits.front().linked >= kTooManyForChance);
  }

  /// One link to a cell: it goes on where the column before it has a link.
  bool takeAsFurther(const LinkFit& fit) {
    if (fit.facts == table_.columns.data()) return false;
    const ColumnFacts& before = fit.facts[-1];
    const std::optional<Field> field = before.column->field;
    const bool single = before.all(
        [](const std::string& text) { return text.find_first_of(",;") == std::string::npos; });
    const bool follows = (field == Field::Predecessors || field == Field::Successors) && single &&
                         fit.facts->liesWithin(before) &&
                         fit.facts->filled < before.filled + (fit.bare ? 0 : 1);
    if (follows && field &&
        (fit.facts->column->heading.empty() || before.column->basis == Column::ByCells))
      fit.facts->take(*field);
    return fit.named();
  }

  void take(const LinkFit& fit) {
    const Column& column = *fit.facts->column;
    const int links = fit.backward + fit.forward;
    std::optional<Field> field;
    if (fit.hinted()) {
      field = hints(column, Hint::Predecessors) ? Field::Predecessors : Field::Successors;
    } else if (fit.nested == links) {
      field = Field::Parent;
    } else if (4 * std::min(fit.backward, fit.forward) <= links) {
      field = fit.backward > fit.forward ? Field::Predecessors : Field::Successors;
    }
    const ColumnFacts* known = field ? table_.with(*field) : nullptr;
    // Beside links under a known heading, others may be anything: related tasks, or a critical
    // path.
    const bool beside = table_.with(Field::Predecessors) != nullptr &&
                        table_.with(Field::Predecessors)->column->basis != Column::ByCells;
    if (field &&
        (known == nullptr ||
         (field != Field::Parent && (fit.hinted() || fit.facts->liesWithin(*known)))) &&
        (!beside || (fit.hinted() && known == nullptr))) {
      fit.facts->take(*field);
    } else {
      doubts_.push_back(doubtAbout(*fit.facts, "links",
                                   {Field::Predecessors, Field::Successors, Field::Ignored}));
    }
  }

  void takeIds(const ColumnFacts& ids) const {
    const ColumnFacts* former = table_.with(Field::Id);
    if (former != nullptr) former->column->field.reset();
    ids.take(Field::Id);
  }

  const TableFacts& table_;
  std::vector<Doubt>& doubts_;
};

/// Whether arrows between these events make one network, with few beginnings and ends.
bool isNetwork(const std::vector<std::array<std::string, 2>>& arrows) {
  std::array<std::set<std::string_view>, 2> events;
  std::set<std::array<std::string, 2>> pairs;
  for (const auto& arrow : arrows) {
    const auto rank = [](const std::string& event) { return std::pair(event.size(), event); };
    if (arrow[0].empty() || rank(arrow[0]) >= rank(arrow[1]) || !pairs.insert(arrow).second)
      return false;
    events[0].insert(arrow[0]);
    events[1].insert(arrow[1]);
  }
  const auto sources =
      std::ranges::count_if(events[0], [&](auto event) { return !events[1].contains(event); });
  const auto sinks =
      std::ranges::count_if(events[1], [&](auto event) { return !events[0].contains(event); });
  return arrows.size() >= 4 && sources == 1 && sinks == 1;
}

}  // namespace

void recogniseLinks(const TableFacts& table, std::vector<Doubt>& doubts) {
  LinkFinder(table, doubts).run();
}

std::vector<std::array<std::string, 2>> recogniseArrows(const TableFacts& table) {
  for (const ColumnFacts& first : table.columns) {
    const bool label = first.column->field == Field::Id || first.column->field == Field::Name;
    if (!(first.isFree() || label) || first.filled < table.rows() ||
        hints(*first.column, Hint::Start))
      continue;
    std::vector<std::array<std::string, 2>> arrows;
    for (const Cell* cell : first.cells) {
      std::string text = plainSigns(cell->text);
      std::erase_if(text, [](char c) { return c == '(' || c == ')'; });
      const std::vector<std::string_view> ends = splitList(text, "-,> ");
      if (ends.size() == 2) arrows.push_back({std::string(ends[0]), std::string(ends[1])});
    }
    if (std::ssize(arrows) == table.rows() && isNetwork(arrows)) {
      if (!label) first.take(table.with(Field::Id) == nullptr ? Field::Id : Field::Ignored);
      return arrows;
    }
    const ColumnFacts* second = &first + 1;
    if (label || &first == &table.columns.back() || !second->isFree() ||
        second->filled < table.rows())
      continue;
    arrows.clear();
    for (int row = 0; row < table.rows(); ++row)
      arrows.push_back({first.cells[row]->text, second->cells[row]->text});
    if (!isNetwork(arrows)) continue;
    first.take(Field::Ignored);
    second->take(Field::Ignored);
    return arrows;
  }
  return {};
}

}  // namespace crewline::formats::tables
