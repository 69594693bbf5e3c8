#include "formats/tables/layout/roles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include <cctype>
#include <set>
#include "crewline/errors.hpp"
#include "formats/tables/cells/quantities.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"
#include "model/spelling.hpp"

namespace crewline::formats::tables {
namespace {

/// By Hint: parts of keys (see keyOf).
constexpr std::array<std::string_view, 13> kHintStems{
    "code codigo kode kod num wbs код 编号 番号",
    "dur dauer czas tempo tiempo temps time zeit длит продолж 工期 期間 日数 天数 时间 时长 工时 "
    "所要 기간 "
    "sure waktu estim effort length days hours weeks dias horas jours",
    "likely probable wahrsch expected normal realis modal вероят 最可能",
    "pred preced prereq requires depend antec anterior vorg poprzed предш предыд зависим 前置 紧前 "
    "先行 依赖 依存 선행 blockedby after follows prev oncul onceki pendahulu",
    "succ suces nachf nastep послед 后续 紧后 後続 후행 blocking blocks next",
    "start begin inici inizi debut anfang нач 开始 開始 시작 mulai baslang",
    "finish end ende fin fim termin оконч конец 结束 完成 終了 종료 due stop selesai bitis",
    "actual baseline creat modif updat late target deadline real 実績 实际",
    "resour ressour recurs risors ресурс 资源 자원 crew trade assign owner respons gewerk 负责",
    "manpower men worker people person crew staff qty quant count size heads amount anzahl "
    "effectif cantidad required 人数",
    "unit uom einheit 单位 単位",
    "lag delay wait offset lead gap overlap retard verzog abstand desfas задерж 间隔 延",
    "cost cout kost cust price prec budget biaya стоим 成本 费用 비용 float slack holgura percent "
    "progress complet priorit risk prob weight level phase year crash total rate start finish "
    "early late",
};

constexpr auto kRoles =
    std::to_array<std::pair<std::string_view, Field>>({{"id", Field::Id},
                                                       {"name", Field::Name},
                                                       {"duration", Field::Duration},
                                                       {"unit", Field::Unit},
                                                       {"predecessors", Field::Predecessors},
                                                       {"successors", Field::Successors},
                                                       {"link_type", Field::Type},
                                                       {"lag", Field::Lag},
                                                       {"resources", Field::Resources},
                                                       {"units", Field::Units},
                                                       {"demand", Field::Demand},
                                                       {"mode", Field::Mode},
                                                       {"level", Field::Level},
                                                       {"outline", Field::Outline},
                                                       {"parent", Field::Parent},
                                                       {"start", Field::Start},
                                                       {"finish", Field::Finish},
                                                       {"release", Field::Release},
                                                       {"deadline", Field::Deadline},
                                                       {"due", Field::Due},
                                                       {"late_cost", Field::LateCost},
                                                       {"early_cost", Field::EarlyCost},
                                                       {"priority", Field::Priority},
                                                       {"constraint", Field::Constraint},
                                                       {"constraint_date", Field::ConstraintDate},
                                                       {"calendar", Field::Calendar},
                                                       {"pausable", Field::Pausable},
                                                       {"milestone", Field::Milestone},
                                                       {"active", Field::Active},
                                                       {"remaining", Field::Remaining},
                                                       {"percent", Field::Percent},
                                                       {"actual_start", Field::ActualStart},
                                                       {"actual_finish", Field::ActualFinish},
                                                       {"ignore", Field::Ignored},
                                                       // Other words for the same.
                                                       {"links", Field::Predecessors},
                                                       {"crew", Field::Resources},
                                                       {"amount", Field::Units},
                                                       {"type", Field::Type},
                                                       {"end", Field::Finish}});

Field fieldNamed(const std::string& role) {
  for (const auto& [name, field] : kRoles) {
    const std::string key = keyOf(role);
    if (key == keyOf(name) || key + "s" == name || key == std::string(name) + "s") {
      if (key != "units" || field == Field::Units) return field;
    }
  }
  const std::vector<std::string> known = allRoles();
  throw InputError(fmt::format("a column has no role {} (known: {}){}", inQuotes(role),
                               fmt::join(known, ", "), suggestion(role, known)));
}

/// By its heading, else by its letter.
Column* columnNamed(Header& header, const std::string& word) {
  for (const auto form :
       {+[](std::string_view text) { return std::string(text); }, folded, keyOf}) {
    for (Column& column : header.columns) {
      if (!form(column.heading).empty() && form(column.heading) == form(strip(word)))
        return &column;
    }
  }
  const auto found = std::ranges::find(header.columns, lowerCase(word), [](const Column& column) {
    return lowerCase(columnLetters(column.index));
  });
  return found == header.columns.end() ? nullptr : &*found;
}

/// Where in the heading's key the first stem of that kind stands, or npos.
std::size_t placeOfHint(const Column& column, Hint hint) {
  const std::string heading = column.heading.substr(0, 200);
  const std::string key = keyOf(heading);
  std::set<std::size_t> wordStarts{0};
  for (std::size_t at = 1; at < heading.size(); ++at) {
    const auto before = static_cast<unsigned char>(heading[at - 1]);
    const bool capital = std::isupper(static_cast<unsigned char>(heading[at])) != 0;
    if ((before < 0x80 && std::isalpha(before) == 0) || (capital && std::islower(before) != 0))
      wordStarts.insert(keyOf(heading.substr(0, at)).size());
  }
  std::size_t first = std::string::npos;
  for (const std::string_view stem :
       splitList(kHintStems.at(static_cast<std::size_t>(hint)), " ")) {
    // Short stems lie within many words, as "end" does in "frontend".
    const bool brief = stem.size() <= 3 && (stem.front() & 0x80) == 0;
    std::size_t at = key.find(stem);
    while (brief && at != std::string::npos && !wordStarts.contains(at))
      at = key.find(stem, at + 1);
    if (at == std::string::npos) continue;
    // Words for a price and a risk begin "precedes" and "probable" too.
    const std::string_view rest = std::string_view(key).substr(at);
    if (hint != Hint::Other || !(rest.starts_with("preced") || rest.starts_with("probable")))
      first = std::min(first, at);
  }
  return first;
}

}  // namespace

bool hints(const Column& column, Hint hint) {
  if (hint == Hint::Id && column.key.ends_with("id")) return true;
  if (hint == Hint::Duration && (timeUnit(column.unit) || isListed(column.key, "d t te")))
    return true;
  if (hint == Hint::Likeliest && isListed(column.key, "m tm ml mode")) return true;
  if (hint == Hint::Other && column.heading.find('%') != std::string::npos) return true;
  const std::size_t at = placeOfHint(column, hint);
  // "Blocking (Dependencies)" has a word of each kind, and the first one counts.
  if (hint == Hint::Predecessors) return at < placeOfHint(column, Hint::Successors);
  if (hint == Hint::Successors) return at < placeOfHint(column, Hint::Predecessors);
  return at != std::string::npos;
}

std::string_view roleOf(Field field) {
  const auto* const found =
      std::ranges::find(kRoles, field, [](const auto& role) { return role.second; });
  return found == kRoles.end() ? "" : found->first;
}

std::vector<std::string> allRoles() {
  std::vector<std::string> roles;
  for (const auto& [name, field] : kRoles) {
    if (roleOf(field) == name) roles.emplace_back(name);
  }
  return roles;
}

void applyChoices(Header& header, std::vector<std::pair<std::string, std::string>>& unmet) {
  std::erase_if(unmet, [&header](const auto& choice) {
    const Field field = fieldNamed(choice.first);
    Column* chosen = columnNamed(header, choice.second);
    if (chosen == nullptr) return false;
    const bool several = isRepeatable(Subject::Tasks, field);
    for (Column& column : header.columns) {
      const bool kept = several && (column.basis == Column::ByUser || field == Field::Ignored ||
                                    field == Field::Demand);
      if (column.field == field && !kept) column.field = Field::Ignored;
    }
    chosen->field = field;
    chosen->basis = Column::ByUser;
    return true;
  });
}

std::string accountOf(const Header& header) {
  std::vector<std::string> parts;
  for (const Column& column : header.columns) {
    if (!column.field || column.field == Field::Ignored) continue;
    parts.push_back(fmt::format("{} {}", roleOf(*column.field), column.label()));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string headingsOf(const Header& header) {
  constexpr std::size_t kMostShown = 30;
  std::vector<std::string> parts;
  for (const Column& column : header.columns) {
    if (parts.size() > kMostShown) break;
    parts.push_back(parts.size() == kMostShown
                        ? "..."
                        : columnLetters(column.index) +
                              (column.heading.empty() ? "" : " " + inQuotes(column.heading)));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace crewline::formats::tables
