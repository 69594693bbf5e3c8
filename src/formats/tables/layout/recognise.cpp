#include "formats/tables/layout/recognise.hpp"

#include <fmt/format.h>

#include <functional>

#include "crewline/errors.hpp"
#include "formats/tables/cells/date_reader.hpp"
#include "formats/tables/cells/link_parser.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/layout/link_columns.hpp"
#include "formats/tables/layout/roles.hpp"
#include "model/dates.hpp"

namespace crewline::formats::tables {
namespace {

using Candidates = std::vector<const ColumnFacts*>;

/// Keeps those that pass the test, if any do.
template <typename Test>
void prefer(Candidates& candidates, Test test) {
  if (std::ranges::any_of(candidates, test)) std::erase_if(candidates, std::not_fn(test));
}

auto hinting(Hint hint) {
  return [hint](const ColumnFacts* one) { return hints(*one->column, hint); };
}

/// The unit that ends a heading such as "estimate_days".
std::string unitEnding(const std::string& key) {
  for (std::size_t at = 0; at + 4 <= key.size(); ++at) {
    const std::optional<TimeUnit> unit = timeUnit(key.substr(at));
    if (unit && !unit->elapsed) return key.substr(at);
  }
  return {};
}

bool isUnitOfTime(const std::string& text) {
  return std::ranges::none_of(text, isDigit) && timeUnit(keyOf(text));
}

class Recogniser {
 public:
  Recogniser(Section& section, Surroundings& around)
      : section_(section), around_(around), table_(section) {}

  std::vector<std::string> run() && {
    refuseResult();
    applyChoices(section_.header, around_.choices);
    reviseHeadings();
    const auto hinted = table_.free([](const ColumnFacts& one) {
      return hints(*one.column, Hint::Predecessors) || hints(*one.column, Hint::Successors);
    });
    if (!hasLinks() && !around_.hasLinkTable && hinted.empty()) addArrows();
    if (section_.arrows.empty()) recogniseLinks(table_, doubts_);
    if (!hasLinks() && !around_.hasLinkTable && !hinted.empty()) addArrows();
    takeDetails();
    if (section_.inferred) {
      takeDates();
      takeCrews();
      takeDuration();
      takeUnit();
      takeNames();
    } else {
      takeHintedDates(table_.free([](const ColumnFacts& one) {
        return one.count(CellKind::Date) == one.filled && !hints(*one.column, Hint::Aside);
      }));
      takeCrews();
      takeUnit();
      if (!has(Field::Id) && !has(Field::Name) && hasDates()) takeNames();
    }
    takeAmounts();
    return verdict();
  }

 private:
  [[nodiscard]] bool has(Field field) const { return table_.with(field) != nullptr; }
  [[nodiscard]] bool hasLinks() const {
    return has(Field::Predecessors) || has(Field::Successors) || !section_.arrows.empty();
  }
  [[nodiscard]] bool hasDates() const { return has(Field::Start) && has(Field::Finish); }
  [[nodiscard]] bool isDoubted(const ColumnFacts& one) const {
    return std::ranges::count(doubts_, one.column, &Doubt::column) > 0;
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(fmt::format("{}: {}. The columns are {}", section_.place(), cause,
                                 headingsOf(section_.header)));
  }

  void refuseResult() const {
    const auto isOwn = [](const Column& column) {
      return isListed(column.heading, "id mode start finish crew peaks");
    };
    if (std::ranges::count_if(section_.header.columns, isOwn) < 6) return;
    throw InputError(section_.place() +
                     ": this is a result that Crewline wrote, without the plan's rules; solve the "
                     "table that it came from, or one written with --annotate");
  }

  /// Takes back what a heading says and the cells belie.
  void reviseHeadings() {
    const auto byHeading = [this](Field field) {
      const ColumnFacts* facts = table_.with(field);
      return facts != nullptr && facts->column->basis == Column::ByHeading ? facts : nullptr;
    };
    if (const ColumnFacts* units = byHeading(Field::Units);
        units != nullptr && units->filled > 0 && units->all(isUnitOfTime))
      units->take(Field::Unit);
    if (const ColumnFacts* units = byHeading(Field::Units);
        units != nullptr && !has(Field::Resources) && units->holds({CellKind::Text}))
      units->take(Field::Resources);
    for (const Field field : {Field::Milestone, Field::Active}) {
      constexpr int kMostAnswers = 4;
      const ColumnFacts* flags = byHeading(field);
      if (flags != nullptr && flags->distinct > kMostAnswers) flags->column->field.reset();
    }
    if (const ColumnFacts* level = byHeading(Field::Level); level != nullptr && level->filled > 0 &&
                                                            level->count(CellKind::Number) == 0 &&
                                                            !level->isOutline())
      level->column->field.reset();
    // Where no task has a second row, "mode" is the most likely of some estimates.
    if (const ColumnFacts* mode = byHeading(Field::Mode);
        mode != nullptr && !has(Field::Duration) && has(Field::Id) &&
        table_.with(Field::Id)->distinct == table_.rows())
      mode->column->field.reset();
    if (const ColumnFacts* done = byHeading(Field::Percent);
        done != nullptr && !done->holds({CellKind::Number, CellKind::Percent}))
      done->column->field.reset();
    if (const ColumnFacts* duration = byHeading(Field::Duration);
        duration != nullptr && hasDates() && table_.rows() > 1 &&
        duration->all([](const std::string& text) { return text == "0"; })) {
      duration->take(Field::Ignored);
    }
    const ColumnFacts* id = byHeading(Field::Id);
    const ColumnFacts* links = byHeading(Field::Predecessors);
    if (id != nullptr && id->column->key == "uniqueid" && links != nullptr && has(Field::Name) &&
        id->holds({CellKind::Number}) && !(id->countsUp() && id->numberIn(0) == 1)) {
      id->take(Field::Ignored);
      warnings_.push_back(links->column->label() +
                          " was taken to count rows, as in Microsoft Project, and not to hold "
                          "unique ids; --column id=" +
                          columnLetters(id->column->index) + " says that it does");
    }
  }

  void addArrows() {
    const std::vector<std::array<std::string, 2>> arrows = recogniseArrows(table_);
    for (std::size_t row = 0; row < arrows.size(); ++row)
      section_.arrows[table_.rowNumbers[row]] = arrows[row];
    if (!arrows.empty())
      warnings_.emplace_back(
          "the tasks were read as arrows between events, each after those that end where it "
          "begins");
  }

  /// The types and lags of links.
  void takeDetails() {
    const ColumnFacts* links =
        table_.with(has(Field::Predecessors) ? Field::Predecessors : Field::Successors);
    if (links == nullptr) return;
    const auto isTypes = [](const std::string& text) {
      return std::ranges::all_of(splitList(text, ";,|"), [](std::string_view piece) {
        return linkTypeNamed(piece).has_value();
      });
    };
    for (const ColumnFacts* type :
         table_.free([&](const ColumnFacts& one) { return one.all(isTypes); })) {
      const bool english = !type->all([](const std::string& text) {
        return keyOf(text).find_first_of("fs") == std::string::npos;
      });
      if (!english && type - 1 != links) continue;
      type->take(Field::Type);
      const ColumnFacts* lag = type + 1;
      if (type == &table_.columns.back() || !lag->isFree() ||
          !lag->holds({CellKind::Number, CellKind::Length}) || hints(*lag->column, Hint::Other))
        continue;
      if (type - 1 == links && lag->liesWithin(*type) && lag->filled < table_.rows())
        lag->take(Field::Lag);
    }
    if (has(Field::Lag)) return;
    for (const ColumnFacts* lag : table_.free([&](const ColumnFacts& one) {
           return one.holds({CellKind::Number, CellKind::Length}) && one.liesWithin(*links) &&
                  one.filled < table_.rows();
         })) {
      // Where the links' heading is understood, that of their lags would be too.
      const bool understood =
          hints(*links->column, Hint::Predecessors) || hints(*links->column, Hint::Successors);
      const bool likely = has(Field::Type) || hints(*lag->column, Hint::Lag) ||
                          (section_.inferred && (!understood || lag - 1 == links));
      if (likely && !isDoubted(*lag) && !hints(*lag->column, Hint::Other))
        doubts_.push_back(doubtAbout(*lag, "lags", {Field::Lag, Field::Ignored}));
    }
  }

  /// Whether, with days first or with months first, no row of the one is after that of the other.
  [[nodiscard]] bool precedes(const ColumnFacts& first, const ColumnFacts& second) const {
    const auto holds = [&](bool dayFirst) {
      int wrong = 0;
      for (int row = 0; row < table_.rows(); ++row) {
        if (first.cells[row] == nullptr || second.cells[row] == nullptr) continue;
        const std::optional<Seconds> begin = momentOf(*first.cells[row], dayFirst);
        if (!begin || begin > momentOf(*second.cells[row], dayFirst)) ++wrong;
      }
      return 10 * wrong <= first.filled;
    };
    return holds(true) || holds(false);
  }

  /// Returns those that are left.
  Candidates takeHintedDates(Candidates dates) {
    for (const auto& [field, hint] :
         {std::pair(Field::Start, Hint::Start), {Field::Finish, Hint::Finish}}) {
      const auto found = std::ranges::find_if(dates, hinting(hint));
      if (has(field) || found == dates.end()) continue;
      (*found)->take(field);
      dates.erase(found);
    }
    return dates;
  }

  void takeDates() {
    Candidates dates = table_.free([this](const ColumnFacts& one) {
      return one.holds({CellKind::Date}) && 2 * one.filled > table_.rows() &&
             !one.all([](const std::string& text) { return likeliestOfThree(text).has_value(); });
    });
    if (!has(Field::Duration) && has(Field::Start) && !has(Field::Finish) && has(Field::Due))
      table_.with(Field::Due)->take(Field::Finish);
    // Weeks or days may be counted instead.
    if (dates.empty() && !has(Field::Duration)) {
      dates = table_.free([](const ColumnFacts& one) {
        return one.holds({CellKind::Number}) &&
               hints(*one.column, Hint::Start) != hints(*one.column, Hint::Finish);
      });
      if (dates.size() == 2)
        refuse(
            "the start and finish look like numbers of days or weeks, which may or may not include "
            "the last; add a column of durations, or give dates");
      return;
    }
    prefer(dates, std::not_fn(hinting(Hint::Aside)));
    if (has(Field::Start) || has(Field::Finish)) std::erase_if(dates, hinting(Hint::Aside));
    dates = takeHintedDates(std::move(dates));
    if (hasDates()) return;
    if (const ColumnFacts* known = table_.with(has(Field::Start) ? Field::Start : Field::Finish)) {
      if (dates.size() != 1 ||
          !(has(Field::Start) ? precedes(*known, *dates[0]) : precedes(*dates[0], *known)))
        return;
      dates[0]->take(has(Field::Start) ? Field::Finish : Field::Start);
    } else if (dates.size() == 2 &&
               (precedes(*dates[0], *dates[1]) || precedes(*dates[1], *dates[0]))) {
      const bool inOrder = precedes(*dates[0], *dates[1]);
      dates[0]->take(inOrder ? Field::Start : Field::Finish);
      dates[1]->take(inOrder ? Field::Finish : Field::Start);
    } else {
      for (const ColumnFacts* one : dates)
        doubts_.push_back(doubtAbout(*one, "dates", {Field::Start, Field::Due, Field::Ignored}));
    }
  }

  /// The middle one of three columns side by side that are in one order in every row.
  [[nodiscard]] const ColumnFacts* likeliestAmong(const Candidates& numbers) const {
    for (std::size_t first = 0; first + 3 <= numbers.size() && table_.rows() >= 2; ++first) {
      std::array three{numbers[first], numbers[first + 1], numbers[first + 2]};
      if (three[2] - three[0] != 2) continue;
      do {
        bool ordered = true;
        std::array<double, 3> sums{};
        for (int row = 0; row < table_.rows(); ++row) {
          ordered = ordered && three[0]->numberIn(row) <= three[1]->numberIn(row) &&
                    three[1]->numberIn(row) <= three[2]->numberIn(row);
          for (std::size_t at = 0; at < 3; ++at)
            sums.at(at) += three.at(at)->numberIn(row).value_or(0);
        }
        // Estimates lie near each other, which a crew, a duration and a cost seldom do.
        if (ordered && sums[2] <= 2.5 * sums[1] && sums[1] <= 2.5 * sums[0] && sums[0] < sums[2])
          return three[1];
      } while (std::next_permutation(three.begin(), three.end()));
    }
    return nullptr;
  }

  /// Whether most of its numbers are about the days from start to finish.
  [[nodiscard]] bool matchesDates(const ColumnFacts& numbers) const {
    int matches = 0;
    for (int row = 0; row < table_.rows(); ++row) {
      const Cell* start = table_.with(Field::Start)->cells[row];
      const Cell* finish = table_.with(Field::Finish)->cells[row];
      const auto fits = [&](bool dayFirst) {
        const double days = static_cast<double>(momentOf(*finish, dayFirst).value_or(0) -
                                                momentOf(*start, dayFirst).value_or(0)) /
                            kSecondsPerDay;
        return numbers.numberIn(row) >= days * 5 / 7 - 1 && numbers.numberIn(row) <= days + 1;
      };
      if (start != nullptr && finish != nullptr && (fits(true) || fits(false))) ++matches;
    }
    return 10 * matches >= 8 * numbers.filled;
  }

  void takeDuration() {
    if (has(Field::Duration)) return;
    const auto isThree = [](const std::string& text) { return likeliestOfThree(text).has_value(); };
    Candidates found = table_.free([&](const ColumnFacts& one) {
      const bool lengths = one.holds({CellKind::Number, CellKind::Length}) || one.all(isThree);
      return lengths && 2 * one.filled > table_.rows() && !one.isOutline() &&
             one.all([](const std::string& text) { return !text.starts_with('-'); });
    });
    // A column of units speaks for the numbers before it if all others have a label too.
    const auto isLabelled = [this](const ColumnFacts* one) {
      return one != &table_.columns.back() && one[1].isFree() &&
             (one[1].all(isUnitOfTime) || (one[1].distinct == 1 && one[1].holds({CellKind::Text})));
    };
    const bool labelled = std::ranges::all_of(found, [&](const ColumnFacts* one) {
      return isLabelled(one) || hints(*one->column, Hint::Other);
    });
    const auto hasUnits = [&](const ColumnFacts* one) {
      return 2 * one->count(CellKind::Length) > one->filled ||
             (labelled && isLabelled(one) && one[1].all(isUnitOfTime));
    };
    const auto isShown = [&](const ColumnFacts* one) {
      return hasUnits(one) || one->all(isThree) || hints(*one->column, Hint::Duration) ||
             hints(*one->column, Hint::Likeliest);
    };
    std::erase_if(found, [&](const ColumnFacts* one) {
      return !hasUnits(one) && hints(*one->column, Hint::Other);
    });
    if (!has(Field::Id) && section_.arrows.empty()) {
      const auto counter = std::ranges::find_if(found, [&](const ColumnFacts* one) {
        return !isShown(one) &&
               (hints(*one->column, Hint::Id) ||
                (one->countsUp() && (one->distinct > 3 || one == table_.columns.data())));
      });
      if (counter != found.end()) {
        (*counter)->take(Field::Id);
        found.erase(counter);
      }
    }
    std::erase_if(found, [&](const ColumnFacts* one) {
      return !isShown(one) && one->countsUp() && one->distinct > 5;
    });
    const ColumnFacts* likeliest = likeliestAmong(found);
    const bool estimates =
        likeliest != nullptr &&
        (found.size() == 3 || hints(*likeliest->column, Hint::Likeliest) || isShown(likeliest));
    if (estimates) found = {likeliest};
    prefer(found, hasUnits);
    prefer(found, isShown);
    prefer(found, hinting(Hint::Likeliest));
    prefer(found, std::not_fn(hinting(Hint::Aside)));
    if (hasDates()) {
      const auto matches = [this](const ColumnFacts* one) { return matchesDates(*one); };
      prefer(found, matches);
      if (found.size() != 1 || !(isShown(found[0]) || matches(found[0]))) return;
    }
    if (found.empty())
      refuse(
          "not a task table: no column of durations, nor of both starts and finishes; --column "
          "duration=HEADING names one");
    if (found.size() > 1 || !(isShown(found[0]) || hasLinks() || estimates)) {
      std::vector<std::string> flags;
      for (const ColumnFacts* one : found)
        flags.push_back(doubtAbout(*one, "", {Field::Duration}).flags);
      refuse(fmt::format("it is not clear which column holds the durations; give {}",
                         fmt::join(flags, " or ")));
    }
    found[0]->take(Field::Duration);
    if (found[0]->column->unit.empty()) found[0]->column->unit = unitEnding(found[0]->column->key);
    if (estimates)
      warnings_.push_back("of three estimates, the most likely was taken: " +
                          found[0]->column->label());
    for (const ColumnFacts& one : table_.columns) {
      if (estimates && one.isFree() && std::abs(&one - found[0]) <= 2 &&
          one.holds({CellKind::Number}))
        one.take(Field::Ignored);
    }
    std::erase_if(doubts_, [](const Doubt& doubt) { return doubt.column->field.has_value(); });
  }

  void takeNames() {
    Candidates texts = table_.free([this](const ColumnFacts& one) {
      return one.holds({CellKind::Text}) && 10 * one.filled >= 8 * table_.rows() && !isDoubted(one);
    });
    std::ranges::stable_sort(texts, std::greater(), [](const ColumnFacts* one) {
      return 5 * one->distinct / one->filled >= 4;
    });
    constexpr double kLongestCode = 7;
    if (!has(Field::Id) && !has(Field::Outline) && texts.size() + (has(Field::Name) ? 1 : 0) > 1 &&
        texts[0]->distinct == texts[0]->filled &&
        (texts[0]->meanLength <= kLongestCode || hints(*texts[0]->column, Hint::Id))) {
      texts[0]->take(Field::Id);
      texts.erase(texts.begin());
    }
    if (!has(Field::Name) && !texts.empty() &&
        (2 * texts[0]->distinct > texts[0]->filled || !has(Field::Id)))
      texts[0]->take(Field::Name);
    if (has(Field::Name) || has(Field::Id) || has(Field::Outline) || !section_.arrows.empty())
      return;
    if (!has(Field::Parent)) refuse("no column of ids or names; --column id=HEADING names one");
    table_.with(Field::Parent)->take(Field::Name);
  }

  [[nodiscard]] bool namesCrews(const ColumnFacts& one) const {
    int crews = 0;
    for (const Cell* cell : one.cells) {
      if (cell == nullptr) continue;
      const std::string text = folded(cell->text.substr(0, 200));
      const std::string_view first =
          strip(std::string_view(text).substr(0, text.find_first_of(";,[(:")));
      const std::size_t open = text.rfind('[');
      const bool counted =
          text.ends_with(']') && open != 0 && open != std::string::npos && isDigit(text[open + 1]);
      if (counted || around_.names.contains(std::string(first)) || around_.names.contains(text))
        ++crews;
    }
    return 2 * crews >= one.filled;
  }

  [[nodiscard]] bool isOnlyLabel(const ColumnFacts& one) const {
    return !has(Field::Id) && !has(Field::Name) && one.distinct == table_.rows() &&
           table_.free([](const ColumnFacts& other) {
                   return other.holds({CellKind::Text});
                 }).size() == 1 &&
           &one == table_.columns.data();
  }

  void takeCrews() {
    if (has(Field::Resources)) return;
    Candidates found = table_.free([this](const ColumnFacts& one) {
      // Where a table of links lies near, the tasks' own ids are among the names around.
      return one.holds({CellKind::Text}) && !isDoubted(one) && namesCrews(one) && !isOnlyLabel(one);
    });
    if (found.size() == 1) return found[0]->take(Field::Resources);
    for (const ColumnFacts* one : found)
      doubts_.push_back(doubtAbout(*one, "crews", {Field::Resources, Field::Ignored}));
  }

  void takeUnit() {
    const ColumnFacts* duration = table_.with(Field::Duration);
    if (duration == nullptr || has(Field::Unit) || !duration->holds({CellKind::Number})) return;
    for (const ColumnFacts* one :
         table_.free([&](const ColumnFacts& other) { return other.all(isUnitOfTime); })) {
      if (one == duration + 1 || hints(*one->column, Hint::Unit) || one->meanLength >= 3)
        return one->take(Field::Unit);
      doubts_.push_back(doubtAbout(*one, "units of time", {Field::Unit, Field::Ignored}));
    }
  }

  /// Small numbers may count the crew beside them, or the resource that heads them.
  void takeAmounts() {
    static constexpr double kLargestCrew = 60;
    const ColumnFacts* crews = table_.with(Field::Resources);
    const auto isSmall = [](const std::string& text) {
      return isWholeNumber(text) && roughNumber(text) <= kLargestCrew;
    };
    const Candidates found = table_.free([&](const ColumnFacts& one) {
      const bool named = around_.names.contains(folded(one.column->heading)) ||
                         (one.column->key.ends_with('s') &&
                          around_.names.contains(folded(
                              one.column->heading.substr(0, one.column->heading.size() - 1))));
      return one.all(isSmall) && !named && !hints(*one.column, Hint::Other) &&
             !hints(*one.column, Hint::Id) && !(one.countsUp() && one.distinct > 3) &&
             one.numberIn(0) != 0;
    });
    const auto isSingle = [](const std::string& text) {
      return text.find_first_of(";,[") == std::string::npos;
    };
    const bool wanting = crews != nullptr && !has(Field::Units) && crews->holds({CellKind::Text}) &&
                         crews->all(isSingle);
    for (const ColumnFacts* one : found) {
      if (wanting && one->liesWithin(*crews) && !has(Field::Units)) {
        const bool sure = hints(*one->column, Hint::Amount) ||
                          (found.size() == 1 && one == crews + 1 && crews->liesWithin(*one));
        std::erase_if(doubts_,
                      [&](const Doubt& doubt) { return sure && doubt.column == one->column; });
        if (sure) one->take(Field::Units);
        if (!sure && !isDoubted(*one))
          doubts_.push_back(doubtAbout(*one, "the sizes of crews", {Field::Units, Field::Ignored}));
      } else if (crews == nullptr && !isDoubted(*one)) {
        leaveWithAdvice(*one, Field::Demand);
      }
    }
    if (crews != nullptr) return;
    for (const ColumnFacts* one : table_.free([](const ColumnFacts& other) {
           return other.holds({CellKind::Text}) && hints(*other.column, Hint::Crew);
         })) {
      leaveWithAdvice(*one, Field::Resources);
    }
  }

  /// The file gives it no limit, so the plan is the same without it.
  void leaveWithAdvice(const ColumnFacts& one, Field role) {
    advised_.push_back(one.column->label());
    if (advice_.empty()) advice_ = doubtAbout(one, "", {role}).flags;
  }

  std::vector<std::string> verdict() {
    if (!(has(Field::Duration) || hasDates()))
      refuse("no column of durations; --column duration=HEADING names one");
    for (const Doubt& doubt : doubts_) {
      if (doubt.column->field) continue;
      const std::string question = doubt.column->label() + " may hold " + doubt.looksLike;
      if (section_.inferred) refuse(question + "; give " + doubt.flags);
      warnings_.push_back(question + ", and was not read; " + doubt.flags + " settles it");
    }
    if (!advised_.empty()) {
      advised_.resize(std::min<std::size_t>(advised_.size(), 12));
      warnings_.push_back(
          fmt::format("columns that may hold crews, without a limit and not read: {}; {} with "
                      "--capacity NAME=N levels one",
                      fmt::join(advised_, ", "), advice_));
    }
    return std::move(warnings_);
  }

  Section& section_;
  Surroundings& around_;
  TableFacts table_;
  std::vector<Doubt> doubts_;
  std::vector<std::string> warnings_;
  std::vector<std::string> advised_;
  std::string advice_;
};

}  // namespace

std::vector<std::string> recogniseColumns(Section& table, Surroundings& around) {
  return Recogniser(table, around).run();
}

}  // namespace crewline::formats::tables
